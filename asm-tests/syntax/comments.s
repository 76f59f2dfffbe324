;! run -> r=4
// Either kind, with anything in it: " { ( # .macro
LOAD #8 / 2 // not a division
HALT;tight
