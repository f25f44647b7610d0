//! The tree that one writes without conctype.

use crate::Expr;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Mul,
    Div,
    Add,
    Sub,
    Lt,
    Eq,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Int(i64),
    Bool(bool),
    Var(String),
    Neg(Box<Tree>),
    Binary(Operator, Box<Tree>, Box<Tree>),
    If(Box<Tree>, Box<Tree>, Box<Tree>),
    Let(String, Box<Tree>, Box<Tree>),
}

impl Tree {
    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, left.into(), right.into())
    }
}

impl From<&Expr> for Tree {
    fn from(expr: &Expr) -> Self {
        let boxed = |expr: &Expr| Box::new(Self::from(expr));
        let (operator, left, right) = match expr {
            Expr::Int(value) => return Self::Int(*value),
            Expr::Bool(value) => return Self::Bool(*value),
            Expr::Var(name) => return Self::Var(name.to_string()),
            Expr::Neg(operand) => return Self::Neg(boxed(operand)),
            Expr::If(test, yes, no) => return Self::If(boxed(test), boxed(yes), boxed(no)),
            Expr::Let(name, value, body) => return Self::Let(name.to_string(), boxed(value), boxed(body)),
            Expr::Mul(left, right) => (Operator::Mul, left, right),
            Expr::Div(left, right) => (Operator::Div, left, right),
            Expr::Add(left, right) => (Operator::Add, left, right),
            Expr::Sub(left, right) => (Operator::Sub, left, right),
            Expr::Lt(left, right) => (Operator::Lt, left, right),
            Expr::Eq(left, right) => (Operator::Eq, left, right),
        };
        Self::Binary(operator, boxed(left), boxed(right))
    }
}
