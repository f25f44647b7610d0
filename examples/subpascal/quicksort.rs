//! A whole program as one quotation. A slip in its syntax would be a compile error.

use crate::syntax::{Program, program};

/// Reads eleven integers, and writes them in order.
pub fn program() -> Program {
    let last = 10;
    program! {
        program sorting(input, output);
        var numbers: array[0..#last] of integer;
            i: integer;

        procedure exchange(var x, y: integer);
        var held: integer;
        begin
            held := x; x := y; y := held
        end;

        // Moves all that is less than a[high] before it, and says where it ends up.
        function partition(var a: array[0..#last] of integer; low, high: integer): integer;
        var border, next: integer;
        begin
            border := low;
            next := low;
            while next < high do
            begin
                if a[next] < a[high] then
                begin
                    exchange(a[next], a[border]);
                    border := border + 1
                end;
                next := next + 1
            end;
            exchange(a[border], a[high]);
            partition := border
        end;

        procedure sort(var a: array[0..#last] of integer; low, high: integer);
        var pivot: integer;
        begin
            if low < high then
            begin
                exchange(a[(low + high) div 2], a[high]);
                pivot := partition(a, low, high);
                sort(a, low, pivot - 1);
                sort(a, pivot + 1, high)
            end
        end;

        begin
            i := 0;
            repeat read(numbers[i]); i := i + 1 until i > #last;
            sort(numbers, 0, #last);
            write(#..((0..=last).map(|i| crate::syntax::expr!(numbers[#i]))))
        end.
    }
}
