# camstate_package and camstate_profiles have no default. meta/argument_specs.yml describes every variable.
camstate_watch: false
camstate_prune: false
camstate_prefix: /usr/local
camstate_root: ""
