Prints the byte after the one it reads
,+.
