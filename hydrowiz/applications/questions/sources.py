"""The works that the methods come from, as reports credit them."""

FLEXICRAFT = "Flexicraft Industries, Hydropad Application & Design Guide"
HIDRACAR = "M. Carcaré Gimeno, Hidracar S.A., recommendations on pulsation dampeners, 7th revision, 2013"
SMITH = "Smith Pumps, bulletin AL-36"
THORLEY = "The inertia of a pump and its motor: the fits attributed to A. R. D. Thorley, not checked against his book"
COOLPROP = "Liquid and nitrogen properties: tables generated with CoolProp and thermo; petroleum by API MPMS 11.1"
FLUIDS = "Pipe schedules and friction factors: the fluids library; other pipe by the standard named beside it"
