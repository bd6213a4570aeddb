# The facts that the rules in main.mg start from.

Decl service(Name) descr [doc("Something that is deployed as a whole.")] bound [/service].

Decl calls(Caller, Callee) bound [/service, /service].

Decl report(Service, Report)
  bound [/service, .Struct</failed : /number, opt /logs : .List</string>>].

Decl freeze(Service) temporal bound [/service].

service(/service/web).
service(/service/orders).
service(/service/stock).
service(/service/mail).

calls(/service/web, /service/orders).
calls(/service/orders, /service/stock).

report(/service/stock, {/failed: 2, /logs: ["timeout", "timeout"]}).
report(/service/mail, {/failed: 0}).

freeze(/service/orders)@[2024-12-20, 2025-01-06].
