{ The sieve of Ératosthène, as the French call him. }
PROGRAM Primes(input, output);
VAR crossed: ARRAY[2..10000] OF Boolean; { true for a known multiple }
    limit, n: Integer;

(* Marks first, first + step, ... as far as the limit. *)
PROCEDURE Mark(first, step: Integer; value: Boolean);
BEGIN
  WHILE first <= limit DO BEGIN crossed[first] := value; first := first + step; END
END;

BEGIN
  Read(limit); Mark(2, 1, False);
  n := 2;
  WHILE n <= limit DO BEGIN
    { What no smaller number has crossed out is a prime. }
    IF NOT crossed[n] THEN BEGIN Write(n); Mark((n * n), n, True) END;
    n := n + 1
  END
END.
