- name: Make a scratch folder
  ansible.builtin.tempfile:
    state: directory
    prefix: camstate-
    path: "{{ camstate_root ~ '/tmp' if camstate_root and camstate_is_deb | bool else omit }}"
  register: camstate_scratch
  check_mode: false
  changed_when: false

- name: Install camstate, its profiles and its service
  block:
    - ansible.builtin.import_tasks: deb.yml
      when: camstate_is_deb | bool
    - ansible.builtin.import_tasks: npm.yml
      when: not camstate_is_deb | bool
    - ansible.builtin.import_tasks: profiles.yml
    - ansible.builtin.import_tasks: service.yml
  always:
    - name: Remove the scratch folder
      ansible.builtin.file:
        path: "{{ camstate_scratch.path }}"
        state: absent
      check_mode: false
      changed_when: false
