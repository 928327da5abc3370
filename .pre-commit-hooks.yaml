- id: esofmt
  name: esofmt
  description: Format Brainfuck and its respellings, Pipe, AsPL, dhstix and pythonf--k in place.
  language: golang
  entry: esofmt --apply-ignore -l -w
  files: (?i)\.(b|bf|psh|pipe|aspl|dhstix|pf|ook|short-ook|blub|pokeball)$
  require_serial: true

- id: esofmt-check
  name: esofmt (check)
  description: Show what esofmt would change, and change nothing.
  language: golang
  entry: esofmt --apply-ignore -d
  files: (?i)\.(b|bf|psh|pipe|aspl|dhstix|pf|ook|short-ook|blub|pokeball)$
  require_serial: true

- id: esotr-check
  name: esotr check
  description: Report likely mistakes in the programs.
  language: golang
  entry: esotr check --apply-ignore
  files: (?i)\.(b|bf|psh|pipe|aspl|dhstix|pf|ook|short-ook|blub|pokeball)$

- id: esotr-golden
  name: esotr golden
  description: Check the golden files of the folders in args.
  language: golang
  entry: esotr golden
  args: [.]
  pass_filenames: false
  always_run: true
