- name: Install the service, and apply the profiles
  ansible.builtin.command:
    argv: >-
      {{ camstate_command + ['service', 'install', '--json']
      + (['--watch'] if camstate_watch | bool else [])
      + (['--root', camstate_root] if camstate_root else [])
      + (['--dry-run'] if ansible_check_mode else []) }}
  when: camstate_usable | bool
  register: camstate_service
  check_mode: false
  changed_when: ((camstate_service.stdout or '{}') | from_json).changed | default(false)
  # A dry run judges the profiles that are there now, which a real run may have replaced by then.
  failed_when:
    - camstate_service.rc != 0
    - not (ansible_check_mode and (camstate_copied is changed or camstate_pruned is changed))

# The Debian package does this itself.
- name: Restart the watcher on the new release
  ansible.builtin.systemd:
    name: camstate-watch.service
    state: restarted
  when: camstate_watch | bool and camstate_release is changed and not camstate_root and not ansible_check_mode
