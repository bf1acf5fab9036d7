// A bell.
{ Klank.ar(`[[440, 1210.5, 2e3], [1, 0.5, -6.dbamp], nil], Impulse.ar(1)) }.play;
