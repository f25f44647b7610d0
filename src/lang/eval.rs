//! The evaluator. What remains to be done is on a stack of its own, so no program overflows Rust's.

use super::scope::Scope;
use super::value::{Closure, Function, Value};
use super::{Expr, expr};
use crate::{Ident, Node, concrete};
use std::fmt;

/// Calls in tail position count too, so that an endless loop is also an error.
const MAX_CALL_DEPTH: usize = 1_000_000;
/// Bounds memory, where each call leaves much to be done.
const MAX_TASKS: usize = 10_000_000;

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EvalError {
    /// Nothing binds this name.
    Unbound(Ident),
    /// An operand has the wrong type.
    WrongType {
        /// What was needed, such as "an integer".
        expected: &'static str,
        /// What was there.
        found: Value,
    },
    /// A division by zero.
    DivisionByZero,
    /// A result does not fit an `i64`.
    Overflow,
    /// Over 1,000,000 calls are in progress, tail calls included, or over 10,000,000 operations
    /// wait for their operands.
    TooDeep,
}

impl fmt::Display for EvalError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unbound(name) => write!(f, "unbound name `{name}`"),
            Self::WrongType { expected, found } => write!(f, "wrong type: expected {expected}, found `{found}`"),
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::Overflow => f.write_str("overflow: the result does not fit an i64"),
            Self::TooDeep => write!(
                f,
                "recursion too deep: the limits are {MAX_CALL_DEPTH} calls and {MAX_TASKS} waiting operations"
            ),
        }
    }
}

impl std::error::Error for EvalError {}

/// The value of `expression`: strict, left to right and lexically scoped. `and` and `or`
/// short-circuit; `=` and `<>` compare two integers or two Booleans.
///
/// # Errors
/// On an unbound name, a wrong type, division by zero, overflow or runaway recursion.
pub fn eval(expression: &Expr) -> Result<Value, EvalError> {
    let mut machine =
        Machine { tasks: vec![Task::Start(expression.clone(), Scope::default())], values: Vec::new(), calls: 0 };
    while let Some(task) = machine.tasks.pop() {
        match task {
            Task::Start(expression, scope) => machine.start(expression, scope)?,
            Task::Finish(expression, scope) => machine.finish(&expression, scope)?,
            Task::RequireBool => {
                let value = machine.bool()?;
                machine.values.push(Value::Bool(value));
            }
            Task::Return => machine.calls -= 1,
        }
    }
    Ok(machine.pop())
}

enum Task {
    /// Evaluate this.
    Start(Expr, Scope),
    /// Go on with this, whose strict operands now have their values.
    Finish(Expr, Scope),
    RequireBool,
    Return,
}

struct Machine {
    tasks: Vec<Task>,
    values: Vec<Value>,
    calls: usize,
}

#[concrete]
impl Machine {
    fn start(&mut self, e: Expr, scope: Scope) -> Result<(), EvalError> {
        let (first, second) = match &e {
            expr!(#(n: Int)) => return self.give(Value::Int(*n)),
            expr!(#(b: Bool)) => return self.give(Value::Bool(*b)),
            expr!(#(x: Ident)) => return self.give(scope.get(x).ok_or_else(|| EvalError::Unbound(x.clone()))?.clone()),
            expr!(fn #x => #body) => return self.give(function(None, x, body, scope)),
            expr!(let rec #f = fn #x => #body in #rest) => {
                let value = function(Some(f), x, body, scope.clone());
                return self.go_on(rest, scope.with(f, value));
            }
            expr!(-#a) | expr!(not #a) | expr!(#a and #_) | expr!(#a or #_) => (a.clone(), None),
            expr!(if #a then #_ else #_) | expr!(let #_ = #a in #_) => (a.clone(), None),
            expr!(#a #b) | expr!(#a * #b) | expr!(#a / #b) | expr!(#a + #b) | expr!(#a - #b) => {
                (a.clone(), Some(b.clone()))
            }
            expr!(#a = #b) | expr!(#a <> #b) => (a.clone(), Some(b.clone())),
            expr!(#a < #b) | expr!(#a <= #b) | expr!(#a > #b) | expr!(#a >= #b) => (a.clone(), Some(b.clone())),
        };
        self.tasks.push(Task::Finish(e, scope.clone()));
        self.tasks.extend(second.map(|second| Task::Start(second, scope.clone())));
        self.tasks.push(Task::Start(first, scope));
        Ok(())
    }

    fn finish(&mut self, e: &Expr, scope: Scope) -> Result<(), EvalError> {
        let value = match e {
            expr!(#_ #_) => return self.call(),
            expr!(if #_ then #yes else #no) => {
                let branch = if self.bool()? { yes } else { no };
                return self.go_on(branch, scope);
            }
            expr!(let #x = #_ in #body) => {
                let value = self.pop();
                return self.go_on(body, scope.with(x, value));
            }
            expr!(#_ and #b) => return self.short_circuit(false, b, scope),
            expr!(#_ or #b) => return self.short_circuit(true, b, scope),
            expr!(not #_) => Value::Bool(!self.bool()?),
            expr!(-#_) => checked(int(self.pop())?.checked_neg())?,
            expr!(#_ = #_) => Value::Bool(self.equal()?),
            expr!(#_ <> #_) => Value::Bool(!self.equal()?),
            _ => {
                let (b, a) = (self.pop(), self.pop());
                arithmetic(e, int(a)?, int(b)?)?
            }
        };
        self.give(value)
    }

    fn call(&mut self) -> Result<(), EvalError> {
        let (argument, callee) = (self.pop(), self.pop());
        let Value::Function(Function(closure)) = &callee else { return Err(wrong_type("a function", callee)) };
        self.calls += 1;
        if self.calls > MAX_CALL_DEPTH || self.tasks.len() + self.values.len() > MAX_TASKS {
            return Err(EvalError::TooDeep);
        }
        let scope = closure.name.iter().fold(closure.scope.clone(), |scope, name| scope.with(name, callee.clone()));
        self.tasks.push(Task::Return);
        self.go_on(&closure.body, scope.with(&closure.parameter, argument))
    }

    fn short_circuit(&mut self, deciding: bool, second: &Expr, scope: Scope) -> Result<(), EvalError> {
        if self.bool()? == deciding {
            return self.give(Value::Bool(deciding));
        }
        self.tasks.push(Task::RequireBool);
        self.go_on(second, scope)
    }

    fn equal(&mut self) -> Result<bool, EvalError> {
        let (b, a) = (self.pop(), self.pop());
        match a {
            Value::Int(a) => Ok(a == int(b)?),
            Value::Bool(a) => Ok(a == bool(b)?),
            Value::Function(_) => Err(wrong_type("an integer or a Boolean", a)),
        }
    }

    fn go_on(&mut self, e: &Expr, scope: Scope) -> Result<(), EvalError> {
        self.tasks.push(Task::Start(e.clone(), scope));
        Ok(())
    }

    fn give(&mut self, value: Value) -> Result<(), EvalError> {
        self.values.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Value {
        self.values.pop().expect("each operand left its value")
    }

    fn bool(&mut self) -> Result<bool, EvalError> {
        bool(self.pop())
    }
}

#[concrete]
fn arithmetic(operation: &Expr, a: i64, b: i64) -> Result<Value, EvalError> {
    match operation {
        expr!(#_ + #_) => checked(a.checked_add(b)),
        expr!(#_ - #_) => checked(a.checked_sub(b)),
        expr!(#_ * #_) => checked(a.checked_mul(b)),
        expr!(#_ / #_) if b == 0 => Err(EvalError::DivisionByZero),
        expr!(#_ / #_) => checked(a.checked_div(b)),
        expr!(#_ < #_) => Ok(Value::Bool(a < b)),
        expr!(#_ <= #_) => Ok(Value::Bool(a <= b)),
        expr!(#_ > #_) => Ok(Value::Bool(a > b)),
        expr!(#_ >= #_) => Ok(Value::Bool(a >= b)),
        _ => unreachable!("all other expressions are finished elsewhere"),
    }
}

fn function(name: Option<&Ident>, parameter: &Ident, body: &Expr, scope: Scope) -> Value {
    Value::Function(Function(Node::new(Closure {
        name: name.cloned(),
        parameter: parameter.clone(),
        body: body.clone(),
        scope,
    })))
}

fn checked(result: Option<i64>) -> Result<Value, EvalError> {
    result.map(Value::Int).ok_or(EvalError::Overflow)
}

fn int(value: Value) -> Result<i64, EvalError> {
    if let Value::Int(value) = value { Ok(value) } else { Err(wrong_type("an integer", value)) }
}

fn bool(value: Value) -> Result<bool, EvalError> {
    if let Value::Bool(value) = value { Ok(value) } else { Err(wrong_type("a Boolean", value)) }
}

fn wrong_type(expected: &'static str, found: Value) -> EvalError {
    EvalError::WrongType { expected, found }
}
