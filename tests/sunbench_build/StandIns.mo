// As much of the Modelica Standard Library's interfaces as Sunbench.mo and an imported FMU use.
package Modelica
  package Blocks
    package Interfaces
      connector RealInput = input Real;
      connector RealOutput = output Real;
      connector IntegerInput = input Integer;
      connector IntegerOutput = output Integer;
    end Interfaces;
  end Blocks;
  package Media
    package Interfaces
      partial package PartialMedium
        constant Real p_default = 101325;
        constant Real X_default[1] = {1};
      end PartialMedium;
    end Interfaces;
    package Water
      package ConstantPropertyLiquidWater
        extends Modelica.Media.Interfaces.PartialMedium;
        function specificEnthalpy_pTX
          input Real p;
          input Real T;
          input Real X[1];
          output Real h;
        algorithm
          h := 4184*(T - 273.15);
        end specificEnthalpy_pTX;
        function temperature_phX
          input Real p;
          input Real h;
          input Real X[1];
          output Real T;
        algorithm
          T := 273.15 + h/4184;
        end temperature_phX;
      end ConstantPropertyLiquidWater;
    end Water;
  end Media;
  package Fluid
    package Interfaces
      connector FluidPort
        replaceable package Medium = Modelica.Media.Interfaces.PartialMedium;
        flow Real m_flow;
        Real p;
        stream Real h_outflow;
      end FluidPort;
      connector FluidPort_a
        extends FluidPort;
      end FluidPort_a;
      connector FluidPort_b
        extends FluidPort;
      end FluidPort_b;
    end Interfaces;
  end Fluid;
  package Thermal
    package HeatTransfer
      package Interfaces
        connector HeatPort_a
          Real T;
          flow Real Q_flow;
        end HeatPort_a;
      end Interfaces;
    end HeatTransfer;
  end Thermal;
end Modelica;

model Radiator "Draws a stream, and returns it at 30 degC"
  Modelica.Fluid.Interfaces.FluidPort_a supply;
  Modelica.Fluid.Interfaces.FluidPort_b back;
  Modelica.Thermal.HeatTransfer.Interfaces.HeatPort_a air;
  output Real gain;
equation
  supply.m_flow = 0.05;
  back.p = 2e5;
  back.h_outflow = 4184*30;
  supply.h_outflow = 4184*30;
  air.T = 291.15;
  gain = 0.05*(inStream(supply.h_outflow) - back.h_outflow);
end Radiator;

model House "A radiator whose pump runs for 25 minutes in each hour"
  parameter Real start_time = 0;
  parameter Real T_sampled = 313.15;
  parameter Real booked = 0;
  Sunbench.Outlet outlet;
  Real m_flow(start=0, fixed=true);
  Real T_radiator(start=293.15, fixed=true);
equation
  20*der(m_flow) = 0.025*(1 + tanh(50*(sin((start_time + time)/573) - 0.26))) - m_flow;
  2e5*der(T_radiator) = outlet.heat_flow - 150*(T_radiator - 293.15);
  outlet.m_flow = m_flow;
  outlet.h_in = 4184*(T_radiator - 273.15);
  outlet.h_sampled = 4184*(T_sampled - 273.15);
  outlet.booked_heat_flow = booked;
end House;
