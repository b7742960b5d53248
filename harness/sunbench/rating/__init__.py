"""Monthly methods, the 2008 draft's model, the energy label and the cost of heat."""
