;! fixable
;! run -> r=1
# What's this {program} for? ;! error E007 `;`
#tight ;! error E007 `;`
.data x = 1 # a cell ;! error E007 `;`
LOAD x # load it, 100% ;! error E007 `;`
HALT # done ;! error E007 `;`
