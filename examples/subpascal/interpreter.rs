//! Runs a program. Every tree is taken apart by a pattern in SubPascal's own syntax.
//!
//! Names and types are checked as they are reached. Integers have 64 bits, `mod` is never negative,
//! `and` and `or` stop as soon as they know their result, and any routine may call any other.

use crate::error::{At, Error, Result, fault};
use crate::input::next_integer;
use crate::memory::{Memory, Place, Value, require};
use crate::scope::{Meaning, Scope};
use crate::syntax::*;
use conctype::{Ident, concrete};
use std::cmp::Ordering;
use std::io::{BufRead, Write};
use std::ops::Range;
use std::{mem, panic, thread};

/// The deepest tree that [`run`] takes.
pub const MAX_TREE_DEPTH: usize = 1000;
/// No call is made with this many statements and expressions in progress.
const MAX_NESTING: usize = 25_000;
/// Twice what a debug build needs for both limits. Only the part that is used takes up memory.
const STACK_BYTES: usize = (MAX_NESTING + MAX_TREE_DEPTH) * 16_384;

pub fn run(program: &Program, input: &mut (dyn BufRead + Send), out: &mut (dyn Write + Send)) -> Result<()> {
    let (memory, globals, locals) = Default::default();
    let mut machine = Machine { memory, globals, locals, nesting: 0, input, out };
    thread::scope(|scope| {
        let runner = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || machine.program(program));
        runner.map_err(Error::NoStack)?.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

struct Machine<'p> {
    memory: Memory,
    globals: Scope<'p>,
    locals: Scope<'p>,
    nesting: usize,
    input: &'p mut (dyn BufRead + Send),
    out: &'p mut (dyn Write + Send),
}

#[concrete]
impl<'p> Machine<'p> {
    fn program(&mut self, program: &'p Program) -> Result<()> {
        let program!(program #_ #?_; #?variables #?routines begin #..body end.) = program;
        let mut globals = Scope::default();
        self.declare(variables, &mut globals)?;
        for routine in routines.unwrap_or_default() {
            let routine!(#heading; #?_ #_;) = routine;
            let (heading!(procedure #name #?_) | heading!(function #name #?_: #_)) = heading;
            globals.declare(name, Meaning::Routine(routine)).at(heading.span())?;
        }
        self.globals = globals;
        self.execute_all(body)
    }

    fn declare(&mut self, variables: Option<&Variables>, scope: &mut Scope<'p>) -> Result<()> {
        let Some(variables!(var #..declarations;)) = variables else { return Ok(()) };
        for declaration @ declaration!(#..names: #ty) in declarations {
            for name in names {
                let place = self.memory.allocate(ty).at(ty.span())?;
                scope.declare(name, Meaning::Variable(place)).at(declaration.span())?;
            }
        }
        Ok(())
    }

    fn execute_all(&mut self, statements: &[Statement]) -> Result<()> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute(&mut self, statement: &Statement) -> Result<()> {
        self.nesting += 1;
        match statement {
            statement!(#target := #e) => {
                let (place, value) = (self.place(target)?, self.evaluate(e)?);
                self.memory.store(&place, value).at(e.span())?;
            }
            statement!(#(name: Ident)) => self.call_procedure(name, &[], statement.span())?,
            statement!(#name(#..arguments)) => self.call_procedure(name, arguments, statement.span())?,
            statement!(begin #..body end) => self.execute_all(body)?,
            statement!(if #test then #yes) => {
                if self.boolean(test)? {
                    self.execute(yes)?;
                }
            }
            statement!(if #test then #yes else #no) => {
                let branch = if self.boolean(test)? { yes } else { no };
                self.execute(branch)?;
            }
            statement!(while #test do #body) => {
                while self.boolean(test)? {
                    self.execute(body)?;
                }
            }
            statement!(repeat #..body until #test) => loop {
                self.execute_all(body)?;
                if self.boolean(test)? {
                    break;
                }
            },
        }
        self.nesting -= 1;
        Ok(())
    }

    fn evaluate(&mut self, e: &Expr) -> Result<Value> {
        self.nesting += 1;
        let value = match e {
            expr!(#(n: Int)) => Ok(Value::Integer(*n)),
            expr!(#(b: Bool)) => Ok(Value::Boolean(*b)),
            expr!(#(name: Ident)) if self.is_routine(name) => self.call_function(name, &[], e.span()),
            expr!(#(variable: Variable)) => self.place(variable).and_then(|it| self.memory.load(&it).at(e.span())),
            expr!(#name(#..arguments)) => self.call_function(name, arguments, e.span()),

            expr!(not #a) => self.boolean(a).map(|a| Value::Boolean(!a)),
            expr!(#a and #b) => self.boolean(a).and_then(|a| Ok(Value::Boolean(a && self.boolean(b)?))),
            expr!(#a or #b) => self.boolean(a).and_then(|a| Ok(Value::Boolean(a || self.boolean(b)?))),

            expr!(-#a) => self.calculate(e, &expr!(0), a, i64::checked_sub),
            expr!(#a + #b) => self.calculate(e, a, b, i64::checked_add),
            expr!(#a - #b) => self.calculate(e, a, b, i64::checked_sub),
            expr!(#a * #b) => self.calculate(e, a, b, i64::checked_mul),
            expr!(#a div #b) => self.calculate(e, a, b, i64::checked_div),
            expr!(#a mod #b) => self.calculate(e, a, b, |a, b| (b != 0).then(|| a.wrapping_rem_euclid(b))),

            expr!(#a = #b) => self.compare(a, b, Ordering::is_eq),
            expr!(#a <> #b) => self.compare(a, b, Ordering::is_ne),
            expr!(#a < #b) => self.compare(a, b, Ordering::is_lt),
            expr!(#a <= #b) => self.compare(a, b, Ordering::is_le),
            expr!(#a > #b) => self.compare(a, b, Ordering::is_gt),
            expr!(#a >= #b) => self.compare(a, b, Ordering::is_ge),
        };
        self.nesting -= 1;
        value
    }

    fn integer(&mut self, e: &Expr) -> Result<i64> {
        match self.evaluate(e)? {
            Value::Integer(n) => Ok(n),
            Value::Boolean(_) => fault(e.span(), "expected `integer`, found `boolean`"),
        }
    }

    fn boolean(&mut self, e: &Expr) -> Result<bool> {
        match self.evaluate(e)? {
            Value::Boolean(b) => Ok(b),
            Value::Integer(_) => fault(e.span(), "expected `boolean`, found `integer`"),
        }
    }

    fn calculate(&mut self, whole: &Expr, a: &Expr, b: &Expr, operation: fn(i64, i64) -> Option<i64>) -> Result<Value> {
        let (a, b) = (self.integer(a)?, self.integer(b)?);
        match operation(a, b) {
            Some(n) => Ok(Value::Integer(n)),
            None if b == 0 => fault(whole.span(), "division by zero"),
            None => fault(whole.span(), "overflow: the result does not fit in 64 bits"),
        }
    }

    fn compare(&mut self, a: &Expr, b: &Expr, holds: fn(Ordering) -> bool) -> Result<Value> {
        let (left, right) = (self.evaluate(a)?, self.evaluate(b)?);
        require(&left.ty(), &right.ty()).at(b.span())?;
        Ok(Value::Boolean(holds(left.cmp(&right))))
    }

    fn place(&mut self, variable: &Variable) -> Result<Place> {
        let (variable!(#(name: Ident)) | variable!(#name[#_])) = variable;
        let (Meaning::Variable(place) | Meaning::Running(_, place)) = self.meaning(name, variable.span())? else {
            return fault(variable.span(), format!("`{name}` is not a variable"));
        };
        match variable {
            variable!(#_[#index]) => place.element(self.integer(index)?).at(variable.span()),
            variable!(#_) => Ok(place),
        }
    }

    /// The place of an argument that is passed by reference.
    fn reference(&mut self, argument: &Expr) -> Result<Place> {
        match argument {
            expr!(#(name: Ident)) if self.is_routine(name) => fault(argument.span(), "expected a variable"),
            expr!(#(variable: Variable)) => self.place(variable),
            _ => fault(argument.span(), "expected a variable"),
        }
    }

    fn meaning(&self, name: &Ident, span: Range<usize>) -> Result<Meaning<'p>> {
        self.locals.look_up(name, &self.globals).at(span)
    }

    fn is_routine(&self, name: &Ident) -> bool {
        matches!(self.locals.look_up(name, &self.globals), Ok(Meaning::Routine(_) | Meaning::Running(..)))
    }

    fn call_procedure(&mut self, name: &Ident, arguments: &[Expr], span: Range<usize>) -> Result<()> {
        match self.meaning(name, span.clone())? {
            Meaning::Routine(routine @ routine!(procedure #_ #?_; #?_ #_;)) => {
                self.call(routine, arguments, span).map(drop)
            }
            Meaning::Read => arguments.iter().try_for_each(|argument| self.read(argument)),
            Meaning::Write => self.write(arguments),
            _ => fault(span, format!("`{name}` is not a procedure")),
        }
    }

    fn call_function(&mut self, name: &Ident, arguments: &[Expr], span: Range<usize>) -> Result<Value> {
        match self.meaning(name, span.clone())? {
            Meaning::Routine(routine @ routine!(function #_ #?_: #_; #?_ #_;)) | Meaning::Running(routine, _) => {
                let result = self.call(routine, arguments, span.clone())?;
                result.ok_or_else(|| format!("`{name}` ended without a result")).at(span)
            }
            _ => fault(span, format!("`{name}` is not a function")),
        }
    }

    /// Gives the result, if `routine` is a function that assigned one.
    fn call(&mut self, routine: &'p Routine, arguments: &[Expr], span: Range<usize>) -> Result<Option<Value>> {
        if self.nesting >= MAX_NESTING {
            return fault(
                span,
                format!("recursion too deep: the limit is {MAX_NESTING} nested statements and expressions"),
            );
        }
        let routine!(#heading; #?variables begin #..body end;) = routine;
        let size = self.memory.size();
        let mut locals = self.pass(arguments, heading, span)?;
        let mut result = None;
        if let heading!(function #name #?_: #scalar) = heading {
            let place = result.insert(self.memory.allocate(&ty!(#scalar)).at(heading.span())?);
            locals.declare(name, Meaning::Running(routine, place.clone())).at(heading.span())?;
        }
        self.declare(variables, &mut locals)?;

        let callers_locals = mem::replace(&mut self.locals, locals);
        self.execute_all(body)?;
        self.locals = callers_locals;

        let result = result.and_then(|place| self.memory.load(&place).ok());
        self.memory.shrink(size);
        Ok(result)
    }

    /// A new scope, in which the parameters of `heading` stand for `arguments`.
    fn pass(&mut self, arguments: &[Expr], heading: &Heading, span: Range<usize>) -> Result<Scope<'p>> {
        let (heading!(procedure #routine #?groups) | heading!(function #routine #?groups: #_)) = heading;
        let mut parameters = Vec::new();
        for group in groups.unwrap_or_default() {
            let (parameter!(var #..names: #_) | parameter!(#..names: #_)) = group;
            parameters.extend(names.iter().map(|name| (name, group)));
        }
        if parameters.len() != arguments.len() {
            let (wanted, found) = (parameters.len(), arguments.len());
            return fault(span, format!("wrong number of arguments: `{routine}` takes {wanted}, not {found}"));
        }

        let mut scope = Scope::default();
        for ((name, group), argument) in parameters.into_iter().zip(arguments) {
            let place = match group {
                parameter!(var #.._: #ty) => {
                    let place = self.reference(argument)?;
                    require(ty, &place.ty).at(argument.span())?;
                    place
                }
                parameter!(#.._: #(scalar: Scalar)) => {
                    let value = self.evaluate(argument)?;
                    let place = self.memory.allocate(&ty!(#scalar)).at(argument.span())?;
                    self.memory.store(&place, value).at(argument.span())?;
                    place
                }
                parameter!(#.._: array[#_..#_] of #_) => {
                    return fault(group.span(), "an array is passed by reference, so this needs `var`");
                }
            };
            scope.declare(name, Meaning::Variable(place)).at(group.span())?;
        }
        Ok(scope)
    }

    fn read(&mut self, target: &Expr) -> Result<()> {
        let place = self.reference(target)?;
        require(&ty!(integer), &place.ty).at(target.span())?;
        let number = next_integer(self.input).at(target.span())?;
        self.memory.store(&place, Value::Integer(number)).at(target.span())
    }

    fn write(&mut self, arguments: &[Expr]) -> Result<()> {
        let words: Vec<_> = arguments.iter().map(|e| Ok(self.evaluate(e)?.to_string())).collect::<Result<_>>()?;
        writeln!(self.out, "{}", words.join(" ")).map_err(Error::Output)
    }
}
