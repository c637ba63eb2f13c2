camstate_is_deb: "{{ camstate_package is search('\\.deb$') }}"
# The package's command names the Node.js of the image, which may be for another processor.
camstate_command: >-
  {{ [camstate_root ~ camstate_prefix ~ '/bin/camstate'] if not camstate_is_deb | bool
  else ['node', camstate_root ~ '/usr/bin/camstate'] if camstate_root
  else ['/usr/bin/camstate'] }}
# Inside the package, so that it goes when the package does.
camstate_receipt: "{{ camstate_root }}{{ camstate_prefix }}/lib/node_modules/camstate/installed.tgz"
# As apt sees it, from inside an image.
camstate_upload: "{{ '/tmp/' ~ camstate_scratch.path | basename if camstate_root else camstate_scratch.path }}/camstate.deb"
camstate_folder: "{{ camstate_root }}/etc/camstate"
# Check mode installs nothing, and an older release may not understand the new profiles.
camstate_usable: "{{ not (ansible_check_mode and (camstate_release is changed or camstate_comparison is changed)) }}"
