//! What differs when rust-analyzer runs the macros in the place of the compiler.
//!
//! It gives every token the same position, and it never runs the code. So there an expansion need not be
//! exact, but it must have no false errors, and its spans decide what rename and go-to-definition do.

use proc_macro2::{Delimiter, Group, Span};
use std::sync::OnceLock;

/// Whether the macros run in an editor. The compiler always knows the file of a call.
pub fn is_running() -> bool {
    #[cfg(test)]
    if crate::tests::IN_EDITOR.get() {
        return true;
    }
    static IS_RUNNING: OnceLock<bool> = OnceLock::new();
    *IS_RUNNING.get_or_init(|| {
        let call = Span::call_site();
        proc_macro::is_available() && call.start() == call.end() && call.local_file().is_none()
    })
}

/// Whether `group` may be the parentheses that the editor puts around a fragment such as `$e:expr`. Both of
/// those have the span of the fragment's name.
pub fn may_be_fragment(group: &Group) -> bool {
    is_running()
        && group.delimiter() == Delimiter::Parenthesis
        && format!("{:?}", group.span_open()) == format!("{:?}", group.span_close())
}

/// How many bytes lie between two tokens, if the editor lets that slip in the `Debug` text of their spans.
///
/// This is only for what no grammar can decide, such as `#x` against `# x`. The text is not a stable format.
pub fn distance(before: Span, after: Span) -> Option<usize> {
    let bytes = |span: Span| {
        let text = format!("{span:?}");
        let (start, end) = text.split_once("range: ")?.1.split_once(',')?.0.split_once("..")?;
        Some((start.parse::<usize>().ok()?, end.parse::<usize>().ok()?))
    };
    bytes(after)?.0.checked_sub(bytes(before)?.1)
}
