# Which services may ship today, and what holds the others back.
Use teams!

# Everything that a service needs, directly or not.
needs(Service, Other) :- calls(Service, Other).
needs(Service, Other) :- needs(Service, Between), calls(Between, Other).

Decl blocked(Service, Cause)
  descr [
    doc("A service that must wait for another."),
    arg(Service, "the one that waits"),
    arg(Cause, "the one whose tests fail")
  ]
  bound [/service, /service].
blocked(Service, Service) :- failing(Service).
blocked(Service, Cause) :- needs(Service, Cause), failing(Cause).

failing(Service) :- report(Service, Report), :match_field(Report, /failed, Count), Count > 0.
waiting(Service) :- blocked(Service, _).
ready(Service) :- service(Service), !waiting(Service).

backlog(Team, Count) :-
  waiting(Service), teams.owns(Team, Service)
  |> do fn:group_by(Team), let Count = fn:count().

notice(Text) :- backlog(Team, Count), Text = fn:string:concat(Team, " has ", Count, " waiting").

frozen_at_new_year(Service) :- freeze(Service)@[2025-01-01].
