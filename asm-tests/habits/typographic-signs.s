;! fixable
;! run -> r=-1
LOAD #−1 ;! error E002 U+2212 ... `-`
HALT ；fullwidth ;! error E002 `;`
