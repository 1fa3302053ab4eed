- name: Manual
  href: docs/
- name: API
  href: api/
- name: Playground
  href: playground/index.html
