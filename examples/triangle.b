Reads a digit and draws a triangle of stars with that many rows

The cells are: rows left | width | spare | star | newline

Read the digit and take 48 off its code
,>++++++[<-------->-]

Make the star (42) and the newline (10)
>++++++[>+++++++>++<<-]>>--<<<<

[
  >+            widen the row
  [>+>.<<-]     print a star for each unit while moving the width aside
  >[<+>-]       move it back
  >>.<<<<-      end the row
]
