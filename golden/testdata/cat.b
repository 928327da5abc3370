Copies its input; no input is given so two targets refuse it
,[.,]
