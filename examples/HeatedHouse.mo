model HeatedHouse "A room and its radiator, on a pump that rests twice a day. All values are invented."
  // Inputs, held over a step. They are parameters because rumoca 0.10 cannot be given inputs.
  parameter Real Q_flow(unit = "W") = 0 "From the tank: its space_heating.heat_flow";
  parameter Real T_outdoor(unit = "K") = 278.15;
  parameter Real T_wanted(unit = "K") = 294.15;

  parameter Real C_radiator(unit = "J/K") = 1.5e5;
  parameter Real C_room(unit = "J/K") = 8e6;
  parameter Real G_radiator(unit = "W/K") = 220;
  parameter Real G_walls(unit = "W/K") = 110;
  parameter Real m_flow_full(unit = "kg/s") = 0.08;
  parameter Real band(unit = "K") = 1 "The pump runs fully this far below T_wanted";
  parameter Real lag(unit = "s") = 6 "Of the pump";

  output Real m_flow(unit = "kg/s", start = 0, fixed = true) "To the tank's inlet.m_flow";
  output Real T_return(unit = "K", start = 298.15, fixed = true) "To its inlet.forward.T";
  output Real T_room(unit = "K", start = 292.15, fixed = true);
  output Real Q_lost(unit = "J", start = 0, fixed = true) "Through the walls";
equation
  lag*der(m_flow) = m_flow_full*max(0, min(1, (T_wanted - T_room)/band)) - m_flow;
  // Not m_flow*c*(T_supply - T_return): the tank has worked that out, with the flow that it held.
  C_radiator*der(T_return) = Q_flow - G_radiator*(T_return - T_room);
  C_room*der(T_room) = G_radiator*(T_return - T_room) - der(Q_lost);
  der(Q_lost) = G_walls*(T_room - T_outdoor);
end HeatedHouse;
