;! fixable
;! run -> r=1
/* alone */ ;! error E007 `;`
LOAD #1 /* after */ ;! error E007 `;`
HALT
