;! fixable
;! run -> r=1
* a star ;! error E007 `*` does not start a comment
% a per cent sign ;! error E007 `%`
! it's an exclamation mark ;! error E007 `!`
' a quote ;! error E007 `'`
        LOAD #1
        HALT
