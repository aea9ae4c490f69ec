name: middle
do:
  - context: { case: '{{ Input }}' }
  - chain: { flow: inner, input: '{{ Input }}' }
    as: inner
  - exit: done
    output: '{{ inner.Output }}'
