// The twin of compiler.gtfl. A Map cannot be keyed by a triple, so the three numbers are packed into one.
'use strict';

function generator(seed) {
  let state = seed;
  return bound => {
    state = state * 48271 % 2147483647;
    return (state | 0) % bound;
  };
}

const mix = (checksum, value) => (checksum * 31 + value) % 1000000007;

const MODULUS = 10007;
const NAMES = ['x', 'y', 'count', 'total', 'width', 'offset'];
const OPERATORS = [' + ', ' - ', ' * ', ' + ', ' * ', ' < '];
const [PLUS, MINUS, TIMES, LESS] = [...'+-*<'].map(symbol => symbol.charCodeAt(0));
const NUMBER = 0, WORD = 1, SYMBOL = 2, END = 3;
const CONSTANT = 0, VARIABLE = 1, BINARY = 2;
const ASSIGN = 0, PRINT = 1, IF = 2, REPEAT = 3;
const PUSH = 0, LOAD = 1, STORE = 2, APPLY = 3, OUTPUT = 4, JUMP = 5, JUMP_IF_ZERO = 6, LOOP = 7, HALT = 8;

const constant = value => ({ kind: CONSTANT, value });
const variable = name => ({ kind: VARIABLE, name });
const binary = (operator, left, right) => ({ kind: BINARY, operator, left, right });
const statementOf = (kind, name, value, body = null, otherwise = null) => ({ kind, name, value, body, otherwise });

function generate(random) {
  let source = '';
  const write = piece => { source += piece; };
  const pick = choices => choices[random(choices.length)];
  function expression(depth) {
    if (depth === 0 || random(4) === 0) return write(random(3) === 0 ? String(random(12)) : pick(NAMES));
    const bracketed = random(2) === 0;
    if (bracketed) write('(');
    expression(depth - 1);
    write(pick(OPERATORS));
    expression(depth - 1);
    if (bracketed) write(')');
  }
  function block(depth) {
    write(' {\n');
    for (let left = random(5); left >= 0; left--) statement(depth);
    write('}\n');
  }
  function statement(depth) {
    const choice = random(12);
    if (choice === 0 && depth > 0) {
      write('if '); expression(2); block(depth - 1); write('else'); block(depth - 1);
    } else if (choice === 1 && depth > 0) {
      write(`repeat ${2 + random(8)}`); block(depth - 1);
    } else if (choice === 2) {
      write('print '); expression(3); write(random(500) === 0 ? '\n' : ';\n');
    } else {
      write(pick(NAMES)); write(' = '); expression(random(4)); write(';\n');
    }
  }
  for (let i = 0; i < 100; i++) statement(3);
  return source;
}

const isDigit = byte => byte >= 48 && byte <= 57;
const isLetter = byte => byte >= 97 && byte <= 122;

function lex(source) {
  const tokens = [];
  for (let i = 0; i < source.length;) {
    const start = i, byte = source.charCodeAt(i++);
    if (isDigit(byte)) {
      while (isDigit(source.charCodeAt(i))) i++;
      tokens.push({ kind: NUMBER, text: '', value: Number(source.slice(start, i)) });
    } else if (isLetter(byte)) {
      while (isLetter(source.charCodeAt(i))) i++;
      tokens.push({ kind: WORD, text: source.slice(start, i), value: 0 });
    } else if (byte !== 32 && byte !== 10) {
      tokens.push({ kind: SYMBOL, text: source[start], value: byte });
    }
  }
  tokens.push({ kind: END, text: '', value: 0 });
  return tokens;
}

function precedence({ kind, value }) {
  if (kind !== SYMBOL) return 0;
  return value === LESS ? 1 : value === PLUS || value === MINUS ? 2 : value === TIMES ? 3 : 0;
}

class Parser {
  constructor(tokens) {
    this.tokens = tokens;
    this.position = 0;
  }

  peek() { return this.tokens[this.position]; }
  advance() { return this.tokens[this.position++]; }
  reject() { throw new SyntaxError('unexpected token', { cause: this.position }); }
  expect(text) { if (this.advance().text !== text) this.reject(); }

  atom() {
    const { kind, text, value } = this.advance();
    if (kind === NUMBER) return constant(value);
    if (kind === WORD) return variable(text);
    return text === '(' ? this.until(')') : this.reject();
  }

  above(level) {
    let left = this.atom();
    while (precedence(this.peek()) > level) {
      const operator = this.advance();
      left = binary(operator.value, left, this.above(precedence(operator)));
    }
    return left;
  }

  until(closer) {
    const expression = this.above(0);
    this.expect(closer);
    return expression;
  }

  statement() {
    const { kind, text } = this.advance();
    if (kind !== WORD) this.reject();
    if (text === 'print') return statementOf(PRINT, '', this.until(';'));
    if (text === 'repeat') return statementOf(REPEAT, '', this.until('{'), this.block());
    if (text === 'if') {
      const condition = this.until('{'), yes = this.block();
      this.expect('else');
      this.expect('{');
      return statementOf(IF, '', condition, yes, this.block());
    }
    this.expect('=');
    return statementOf(ASSIGN, text, this.until(';'));
  }

  block() {
    const statements = [];
    while (this.peek().kind !== END && this.peek().text !== '}') statements.push(this.statement());
    this.advance();
    return statements;
  }
}

function apply(operator, a, b) {
  switch (operator) {
    case PLUS: return (a + b) % MODULUS;
    case MINUS: return (a - b + MODULUS) % MODULUS;
    case TIMES: return a * b % MODULUS;
    default: return a < b ? 1 : 0;
  }
}

const isConstant = (expression, value) => expression.kind === CONSTANT && expression.value === value;

function fold(expression) {
  if (expression.kind !== BINARY) return expression;
  const { operator } = expression, a = fold(expression.left), b = fold(expression.right);
  if (a.kind === CONSTANT && b.kind === CONSTANT) return constant(apply(operator, a.value, b.value));
  if (operator === TIMES && (isConstant(a, 0) || isConstant(b, 0))) return constant(0);
  const neutral = operator === TIMES ? 1 : 0;
  if (operator !== LESS && isConstant(b, neutral)) return a;
  if ((operator === PLUS || operator === TIMES) && isConstant(a, neutral)) return b;
  return binary(operator, a, b);
}

const foldBlock = block => block && block.map(({ kind, name, value, body, otherwise }) =>
  statementOf(kind, name, fold(value), foldBlock(body), foldBlock(otherwise)));

class Numbering {
  constructor() {
    this.current = new Map();
    this.known = new Map();
    this.holders = [];
    this.reused = 0;
    this.last = 0; // The number of the expression that was last rewritten.
  }

  fresh() { return this.holders.push(null) - 1; }

  lookUp(map, key) {
    this.last = map.get(key) ?? -1;
    if (this.last < 0) map.set(key, this.last = this.fresh());
  }

  rewrite(expression) {
    if (expression.kind !== BINARY) {
      if (expression.kind === CONSTANT) this.lookUp(this.known, expression.value * 64);
      else this.lookUp(this.current, expression.name);
      return expression;
    }
    const { operator } = expression;
    const left = this.rewrite(expression.left), a = this.last, right = this.rewrite(expression.right), b = this.last;
    const swap = (operator === PLUS || operator === TIMES) && b < a;
    this.lookUp(this.known, (swap ? b * 8192 + a : a * 8192 + b) * 64 + operator);
    const holder = this.holders[this.last];
    if (holder === null || this.current.get(holder) !== this.last) return binary(operator, left, right);
    this.reused++;
    return variable(holder);
  }

  forget(block) {
    for (const { kind, name, body, otherwise } of block) {
      if (kind === ASSIGN) this.current.set(name, this.fresh());
      if (body) this.forget(body);
      if (otherwise) this.forget(otherwise);
    }
  }

  branch(body) {
    const rewritten = this.block(body);
    this.forget(body);
    return rewritten;
  }

  block(block) {
    return block.map(({ kind, name, value, body, otherwise }) => {
      const rewritten = this.rewrite(value);
      if (kind === ASSIGN) {
        this.current.set(name, this.last);
        this.holders[this.last] = name;
      }
      if (kind === REPEAT) this.forget(body);
      return statementOf(kind, name, rewritten, body && this.branch(body), otherwise && this.branch(otherwise));
    });
  }
}

function emit(program) {
  const code = [], slots = new Map();
  const put = (opcode, operand = 0) => code.push({ opcode, operand }) - 1;
  const slot = name => slots.get(name) ?? slots.set(name, slots.size).size - 1;
  function expression(tree) {
    if (tree.kind === CONSTANT) return put(PUSH, tree.value);
    if (tree.kind === VARIABLE) return put(LOAD, slot(tree.name));
    expression(tree.left);
    expression(tree.right);
    return put(APPLY, tree.operator);
  }
  function statement({ kind, name, value, body, otherwise }) {
    expression(value);
    if (kind === ASSIGN) {
      put(STORE, slot(name));
    } else if (kind === PRINT) {
      put(OUTPUT);
    } else if (kind === IF) {
      const test = put(JUMP_IF_ZERO);
      body.forEach(statement);
      const leave = put(JUMP);
      otherwise.forEach(statement);
      code[test].operand = leave + 1;
      code[leave].operand = code.length;
    } else {
      const start = code.length;
      body.forEach(statement);
      put(LOOP, start);
    }
  }
  program.forEach(statement);
  put(HALT);
  return { code, slotCount: slots.size };
}

function run({ code, slotCount }) {
  const slots = new Int32Array(slotCount).fill(1), stack = new Int32Array(64);
  for (let at = 0, top = -1, output = 0; ;) {
    const { opcode, operand } = code[at++];
    switch (opcode) {
      case PUSH: stack[++top] = operand; break;
      case LOAD: stack[++top] = slots[operand]; break;
      case STORE: slots[operand] = stack[top--]; break;
      case APPLY: top--; stack[top] = apply(operand, stack[top], stack[top + 1]); break;
      case OUTPUT: output = mix(output, stack[top--]); break;
      case JUMP: at = operand; break;
      case JUMP_IF_ZERO: if (stack[top--] === 0) at = operand; break;
      case LOOP: if (--stack[top] > 0) at = operand; else top--; break;
      case HALT: return output;
    }
  }
}

function main(files) {
  const random = generator(2024);
  let bytes = 0, errors = 0, reused = 0, instructions = 0, checksum = 0;
  for (let file = 0; file < files; file++) {
    const source = generate(random), numbering = new Numbering();
    bytes += source.length;
    try {
      const compiled = emit(numbering.block(foldBlock(new Parser(lex(source)).block())));
      reused += numbering.reused;
      instructions += compiled.code.length;
      checksum = mix(checksum, run(compiled));
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      errors++;
      checksum = mix(checksum, error.cause);
    }
  }
  console.log(`${bytes} bytes, ${errors} files with errors`);
  console.log(`${reused} values reused, ${instructions} instructions`);
  console.log(`checksum ${checksum}`);
}

main(Number(require('fs').readFileSync(0, 'utf8')));
