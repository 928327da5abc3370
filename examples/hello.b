Prints a greeting

Ten rounds fill four cells with 70 and 100 and 40 and 10
++++++++++[>+++++++>++++++++++>++++>+<<<<-]

>++.                    H
>+.+++++++..+++.        ello
>++++.------------.     a comma and a space
<<+++++++++++++++.      W
>.+++.------.--------.  orld
>+.>.                   an exclamation mark and a newline
