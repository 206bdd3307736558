version: "2"

run:
  tests: true

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - durationcheck
    - errorlint
    - forbidigo
    - gocritic
    - intrange
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      # Imports run downward: runtime, actors, messages, config, numerics.
      rules:
        actors:
          files: ["${base-path}/actors/**"]
          deny:
            - { pkg: github.com/grh/grh/runtime, desc: imports run downward }
        messages:
          files: ["${base-path}/messages/**"]
          deny:
            - { pkg: github.com/grh/grh/runtime, desc: imports run downward }
            - { pkg: github.com/grh/grh/actors, desc: imports run downward }
        config:
          files: ["${base-path}/config/**"]
          deny:
            - { pkg: github.com/grh/grh/runtime, desc: imports run downward }
            - { pkg: github.com/grh/grh/actors, desc: imports run downward }
            - { pkg: github.com/grh/grh/messages, desc: imports run downward }
        numerics:
          files: ["${base-path}/numerics/**"]
          deny:
            - { pkg: github.com/grh/grh/runtime, desc: imports run downward }
            - { pkg: github.com/grh/grh/actors, desc: imports run downward }
            - { pkg: github.com/grh/grh/messages, desc: imports run downward }
            - { pkg: github.com/grh/grh/config, desc: imports run downward }
            - { pkg: github.com/asynkron/protoactor-go, desc: numerics has no actors }
            - { pkg: github.com/dgraph-io/badger, desc: numerics has no storage }
            - { pkg: log/slog, desc: numerics does not log }
        core:
          files: ["${base-path}/numerics/internal/theorem/**"]
          list-mode: strict
          allow:
            - $gostd
            - github.com/grh/grh/numerics/internal/arith/ball
            - github.com/grh/grh/numerics/internal/turing
        arithmetic:
          files: ["${base-path}/numerics/internal/arith/**", "!**/_asm/**", "!$test"]
          list-mode: strict
          allow:
            - $gostd
            - golang.org/x/sys
            - pgregory.net/rapid
            - github.com/grh/grh/numerics/internal/arith
            - github.com/grh/grh/numerics/internal/parallel
        everywhere:
          files: ["$all"]
          deny:
            - { pkg: github.com/asynkron/protoactor-go/remote, desc: it has no authorization }
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^math\.(A?(?i:sin|cos|tan)h?|Atan2|Sincos|Cbrt|Erf.*|Exp|Exp2|Expm1|Gamma|Lgamma|Hypot|[JY][01n]|Log|Log10|Log1p|Log2|Pow|Pow10)$
          pkg: ^math$
          msg: it has no proved error bound; use ball arithmetic, or say in a nolint comment that it picks parameters only
        - pattern: ^cmplx\.(A?(?i:sin|cos|tan)h?|Abs|Cot|Exp|Log|Log10|Phase|Polar|Pow|Rect|Sqrt)$
          pkg: ^math/cmplx$
          msg: it has no proved error bound; use ball arithmetic, or say in a nolint comment that it picks parameters only
    gocritic:
      disabled-checks:
        - captLocal # formulas tell T from t
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
    rules:
      - linters: [forbidigo]
        path-except: ^numerics/
      - linters: [forbidigo]
        path: _test\.go$

formatters:
  enable:
    - gofmt

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
