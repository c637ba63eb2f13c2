argument_specs:
  main:
    short_description: Install camstate, its profiles and its service
    options:
      camstate_package:
        description: >-
          The .deb that npm run deb makes, or the tarball that npm pack makes, on the controller.
          In a name that ends in _ARCH.deb, each host puts its own architecture.
        type: str
        required: true
      camstate_profiles:
        description: The folder of profiles on the controller, which is copied to /etc/camstate.
        type: str
        required: true
      camstate_watch:
        description: Install the watcher instead of the udev rule.
        type: bool
        default: false
      camstate_prune:
        description: Remove the profiles in /etc/camstate that camstate_profiles does not have.
        type: bool
        default: false
      camstate_prefix:
        description: npm's global prefix, for a tarball.
        type: str
        default: /usr/local
      camstate_root:
        description: The folder of an image to install into. Then systemd, udev and devices are left alone.
        type: str
        default: ""
