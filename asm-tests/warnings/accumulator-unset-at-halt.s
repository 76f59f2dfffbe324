;! run -> r=0
HALT ;! warning W004 still 0
