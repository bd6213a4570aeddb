Package teams!

Decl roster(Team, Services) descr [private()] bound [/string, .List</service>].
roster("front", [/service/web, /service/mail]).
roster("back", [/service/orders, /service/stock]).

owns(Team, Service) :- roster(Team, Services), :list:member(Service, Services).
