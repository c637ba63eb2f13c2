# The new profiles are planned from a copy, so that check mode sees them and a bad one never reaches /etc/camstate.
- name: Upload the profiles to plan them
  ansible.builtin.copy:
    src: "{{ camstate_profiles }}/"
    dest: "{{ camstate_scratch.path }}/profiles/"
    mode: "0644"
  when: camstate_usable | bool
  check_mode: false
  diff: false
  changed_when: false

- name: Plan the profiles
  ansible.builtin.command:
    # An image has no devices.
    argv: "{{ camstate_command + (['validate'] if camstate_root else ['plan', '--if-present']) + ['--json', 'profiles'] }}"
    chdir: "{{ camstate_scratch.path }}"
  when: camstate_usable | bool
  register: camstate_plan
  check_mode: false
  changed_when: ansible_check_mode and camstate_plan.rc == 0 and (camstate_plan.stdout | from_json).changed

- name: Install the profiles
  ansible.builtin.copy:
    src: "{{ camstate_profiles }}/"
    dest: "{{ camstate_folder }}/"
    mode: "0644"
    directory_mode: "0755"
  register: camstate_copied

- name: Remove other profiles
  when: camstate_prune | bool and camstate_usable | bool
  block:
    - name: List the profiles
      ansible.builtin.find:
        paths: ["{{ camstate_folder }}", "{{ camstate_scratch.path }}/profiles"]
        patterns: '(?i).*\.(ya?ml|json)$'
        use_regex: true
        file_type: any
      register: camstate_found

    - name: Remove the profiles that the controller does not have
      ansible.builtin.file:
        path: "{{ item }}"
        state: absent
      vars:
        camstate_paths: "{{ camstate_found.files | rejectattr('isdir') | map(attribute='path') | list }}"
      loop: "{{ camstate_paths }}"
      when: (camstate_scratch.path ~ '/profiles/' ~ item | basename) not in camstate_paths
      register: camstate_pruned
