;! fixable
;! run -> r=1
/* alone */ ;! error E007 `;`
LOAD #1 /* after */ ;! error E007 `;`
/* Over several lines, ;! error E007 `;`
 * with stars or without:
   JMP nowhere, it's gone
 */
HALT
