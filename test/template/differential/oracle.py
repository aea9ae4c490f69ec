"""Answers templates with real Jinja, set up with the differences that docs/templates.md lists.

The first line of standard input is the variables, and each later one a template, all as JSON. Each answer is a line:
{"value": ...} or {"error": "..."}.
"""
import functools
import json
import math
import sys
import types
import warnings

import jinja2
from jinja2 import nodes
from jinja2.compiler import CodeGenerator
from jinja2.sandbox import SandboxedEnvironment

assert jinja2.__version__ == '3.1.6'
warnings.simplefilter('ignore')


class Missing(jinja2.ChainableUndefined):
    """It may be tested, and fails any other use."""
    __slots__ = ()
    __str__ = __iter__ = __len__ = __contains__ = jinja2.Undefined._fail_with_undefined_error

    def __html__(self):
        self._fail_with_undefined_error()


def plain(value):
    """The value as JSON would hold it. It fails on what is missing."""
    if isinstance(value, jinja2.Undefined):
        value._fail_with_undefined_error()
    if isinstance(value, float):
        if not math.isfinite(value):
            raise OverflowError('not a number')
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, dict):
        return {key: plain(member) for key, member in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if value is None or isinstance(value, (str, int)):
        return value
    raise TypeError(f'{type(value).__name__} is not a value')


class Unspelled(Exception):
    """Python and JSON write very large and very small fractions differently, so such a case proves nothing."""


def to_json(value, indent=None):
    def check(member):
        if isinstance(member, float) and not 1e-4 <= abs(member) < 2**53:
            raise Unspelled()
        for each in member.values() if isinstance(member, dict) else member if isinstance(member, list) else ():
            check(each)
        return member
    separators = (',', ':') if indent is None else None
    return json.dumps(check(plain(value)), separators=separators, indent=indent, ensure_ascii=False)


def to_text(value):
    if isinstance(value, str):
        return str(value)
    return '' if value is None else to_json(value)


def eager(value):
    """Lazy results and tuples are lists, and HTML is text."""
    if isinstance(value, str):
        return str(value)
    lazy = (tuple, range, types.GeneratorType, type({}.items()), type({}.keys()), type({}.values()))
    if hasattr(value, 'grouper') and isinstance(value, tuple):
        return Group(value)
    if isinstance(value, lazy) or hasattr(type(value), '__next__') or type(value) is list:
        return [eager(item) for item in value]
    return value


class Group(list):
    grouper = property(lambda self: self[0])
    list = property(lambda self: self[1])


def kept(value):
    plain(value)
    return eager(value)


class Generator(CodeGenerator):
    def wrapped(self, name, visit, node, frame):
        self.write(f'environment.{name}(')
        visit(node, frame)
        self.write(')')

    def visit_Concat(self, node, frame):
        self.write("''.join((")
        for part in node.nodes:
            self.wrapped('to_text', self.visit, part, frame)
            self.write(', ')
        self.write('))')

    def visit_List(self, node, frame):
        self.wrapped('kept', super().visit_List, node, frame)

    def visit_Dict(self, node, frame):
        self.wrapped('kept', super().visit_Dict, node, frame)

    def visit_Tuple(self, node, frame):
        if node.ctx == 'load':
            self.wrapped('kept', super().visit_Tuple, node, frame)
        else:
            super().visit_Tuple(node, frame)

    def _output_child_to_const(self, node, frame, finalize):
        # Folding constants would go round the rules above.
        if isinstance(node, nodes.TemplateData):
            return node.data
        raise nodes.Impossible()


class Environment(SandboxedEnvironment):
    code_generator_class = Generator
    intercepted_binops = frozenset(['+', '*', '%', '**'])
    to_text = staticmethod(to_text)
    kept = staticmethod(kept)

    def call_binop(self, context, operator, left, right):
        if operator == '*' and str in (type(left), type(right)) or operator == '%' and isinstance(left, str):
            raise TypeError('text is not repeated or formatted')
        if operator == '**' and isinstance(right, int) and isinstance(left, int) and abs(left) > 1 and right > 1000:
            raise OverflowError('too many digits')
        if operator == '*' and list in (type(left), type(right)) and any(isinstance(n, int) and abs(n) > 10**4 for n in (left, right)):
            raise Unspelled()
        result = super().call_binop(context, operator, left, right)
        if isinstance(result, (int, float)) and abs(result) >= 10**300:
            raise OverflowError('too many digits')
        return kept(result)

    def getattr(self, owner, name):
        if isinstance(owner, dict) and name in owner:
            return owner[name]
        return super().getattr(owner, name)

    def call(self, context, called, /, *args, **kwargs):
        result = super().call(context, called, *args, **kwargs)
        return kept(result) if called is dict else eager(result)


environment = Environment(undefined=Missing, finalize=to_text, optimized=False, keep_trailing_newline=True)
filters = environment.filters
NO_DEFAULT = object()
jinja_int, jinja_float, jinja_default, jinja_join, jinja_format, jinja_urlencode = (
    filters[name] for name in ('int', 'float', 'default', 'join', 'format', 'urlencode'))


def strict(convert):
    def apply(value, default=NO_DEFAULT, *args, **kwargs):
        result = convert(value, default, *args, **kwargs)
        if result is NO_DEFAULT:
            raise ValueError('not a number')
        return result
    return apply


@jinja2.pass_eval_context
def join(context, value, d='', attribute=None):
    if attribute is not None:
        value = map(jinja2.filters.make_attrgetter(environment, attribute), value)
    return jinja_join(context, [to_text(item) for item in value], to_text(d))


def urlencode(value):
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list):
        return jinja_urlencode([[to_text(part) for part in pair] if isinstance(pair, list | tuple) else None for pair in value])
    return jinja_urlencode(to_text(value))


filters.update({
    'int': strict(jinja_int),
    'float': strict(jinja_float),
    'default': lambda value, default_value='', boolean=False: jinja_default(Missing() if value is None else value, default_value, boolean),
    'join': join,
    'tojson': to_json,
    'urlencode': urlencode,
    'xmlattr': jinja2.pass_eval_context(lambda context, value, *args: jinja2.filters.do_xmlattr(
        context, {key: None if member is None else to_text(member) for key, member in value.items()}, *args)),
})
filters['d'] = filters['default']
PRINTING = 'capitalize center e escape forceescape format lower replace safe string striptags title trim upper urlize wordcount'.split()


def adapted(name, original):
    place = 1 if hasattr(original, 'jinja_pass_arg') else 0

    @functools.wraps(original)
    def apply(*args, **kwargs):
        args = list(args)
        if isinstance(args[place], jinja2.Undefined) and name not in ('default', 'd'):
            args[place]._fail_with_undefined_error()
        if name in PRINTING:
            args[place] = to_text(args[place])
        return eager(original(*args, **kwargs))
    return apply


for name, original in list(filters.items()):
    filters[name] = adapted(name, original)
environment.tests['iterable'] = lambda value: not isinstance(value, Missing) and jinja2.tests.test_iterable(value)
for name in ('lower', 'upper'):
    environment.tests[name] = functools.partial(lambda test, value: test(to_text(value)), environment.tests[name])


def answer(source, variables):
    if source.startswith('{{ ') and source.endswith(' }}') and source.count('{{') == 1 and '{%' not in source:
        return plain(environment.compile_expression(source[2:-2], undefined_to_none=False)(variables))
    return environment.from_string(source).render(variables)


variables = json.loads(sys.stdin.readline())
for line in sys.stdin:
    try:
        print(json.dumps({'value': answer(json.loads(line), variables)}))
    except Unspelled:
        print(json.dumps({'skipped': True}))
    except Exception as error:
        print(json.dumps({'error': f'{type(error).__name__}: {error}'}))
