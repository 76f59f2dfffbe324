.for i, 0, 1_000_000_000 ;! error E025 laps
.endfor
.for i, 0, 1000
  .for j, 0, 1000
    .for k, 0, 1000 ;! error E025 laps
    .endfor
  .endfor
.endfor
.for i, 0, 100_000
  .for j, 0, i ;! error E025 laps
  .endfor
.endfor
HALT
