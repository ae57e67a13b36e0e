version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, misspell, nolintlint, revive, unconvert, unparam, usetesting]
  settings:
    errcheck:
      # Writes to these report their first error on Flush, or cannot fail.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln, (*bufio.Writer).Write, (*bufio.Writer).WriteString, (*bufio.Writer).WriteByte]
    depguard:
      # Data flows one way. Tests may read their inputs with any package.
      # The patterns see absolute paths, so each is anchored: a checkout may
      # itself lie in a folder named check or algo.
      rules:
        layout:
          files: ["${config-path}/layout/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        formats:
          files: ["${config-path}/algo/**", "${config-path}/check/**", "${config-path}/fix/**", "${config-path}/render/**", "${config-path}/internal/**", "!$test"]
          deny:
            - {pkg: github.com/keepout-eda/keepout/formats, desc: only the command reads files}
        algo:
          files: ["${config-path}/formats/**", "${config-path}/check/**", "${config-path}/render/**", "${config-path}/internal/**", "!$test"]
          deny:
            - {pkg: github.com/keepout-eda/keepout/algo, desc: the checker is the router's independent witness}
        check:
          files: ["${config-path}/formats/**", "${config-path}/algo/**", "${config-path}/internal/**", "!$test"]
          deny:
            - {pkg: github.com/keepout-eda/keepout/check, desc: checking comes after reading and routing}
        render:
          files: ["${config-path}/formats/**", "${config-path}/algo/**", "${config-path}/check/**", "${config-path}/fix/**", "${config-path}/internal/**", "!$test"]
          deny:
            - {pkg: github.com/keepout-eda/keepout/render, desc: rendering comes last}
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
