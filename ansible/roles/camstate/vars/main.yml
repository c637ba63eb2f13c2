camstate_command: "{{ camstate_root }}{{ camstate_prefix }}/bin/camstate"
# Inside the package, so that it goes when the package does.
camstate_receipt: "{{ camstate_root }}{{ camstate_prefix }}/lib/node_modules/camstate/installed.tgz"
camstate_folder: "{{ camstate_root }}/etc/camstate"
# Check mode installs nothing, and an older release may not understand the new profiles.
camstate_usable: "{{ not (ansible_check_mode and camstate_release is changed) }}"
