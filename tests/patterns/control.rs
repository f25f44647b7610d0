//! Jumps and `.await` in arms, guards and scrutinees.

use crate::languages::{Expr, expr};
use conctype::concrete;
use std::task::{Context, Poll, Waker};

#[concrete]
fn total(all: &[Expr]) -> Option<i64> {
    let mut sum = 0_i64;
    for e in all {
        sum = match e {
            expr!(skip) => continue,
            expr!(stop) => break,
            expr!(#(n: Int)!) => return Some(*n),
            expr!(#(n: Int)) | expr!(--#(n: Int)) if sum.checked_add(*n)? > 0 => sum + n,
            expr!(f(#..inner)) => sum + total(inner)?,
            _ => sum,
        };
        let expr!(0) = e else { continue };
        if let expr!(0) = e {
            break;
        }
    }
    Some(sum)
}

#[test]
fn jumps_mean_what_they_always_do() {
    assert_eq!(total(&[expr!(1), expr!(skip), expr!(f(2, stop, 9)), expr!(0), expr!(9)]), Some(3));
    assert_eq!(total(&[expr!(1), expr!(5!), expr!(9)]), Some(5));
    assert_eq!(total(&[expr!(1), expr!(f(1, --9223372036854775807))]), None);
}

async fn later<T>(value: T) -> T {
    let mut is_ready = false;
    std::future::poll_fn(|_| if std::mem::replace(&mut is_ready, true) { Poll::Ready(()) } else { Poll::Pending })
        .await;
    value
}

#[concrete]
async fn value(e: &Expr) -> i64 {
    let expr!(-#inner) = later(expr!(-#e)).await else { return -1 };
    match later(inner).await {
        expr!(#(n: Int)) if later(*n > 0).await => later(*n).await,
        expr!(#a + #b) | expr!(f(#a, #b)) => Box::pin(value(a)).await + Box::pin(value(b)).await,
        _ => async { i64::from(matches!(e, expr!(one))) }.await,
    }
}

#[test]
fn async_functions() {
    let e = expr!(f(20, 300) + one + 0);
    let (mut future, mut context) = (std::pin::pin!(value(&e)), Context::from_waker(Waker::noop()));
    let result = (0..100).map(|_| future.as_mut().poll(&mut context)).find(Poll::is_ready);
    assert_eq!(result, Some(Poll::Ready(321)));
}
