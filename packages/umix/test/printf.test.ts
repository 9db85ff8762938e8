import fc from "fast-check";
import { expect, test } from "vitest";
import { formatPrintf } from "../src/printf.ts";

const printf = (format, ...args) => formatPrintf(format, () => args.shift(), 10_000);

// The expected texts are glibc's.
test.each([
  ["[%5d|%-5d|%05d|%+d|% d]", [42, 42, -42, 42, 42], "[   42|42   |-0042|+42| 42]"],
  ["[%.3d|%6.3d|%06.3d|%.0d|%-05d]", [7, -7, 7, 0, 7], "[007|  -007|   007||7    ]"],
  ["[%*d|%*d|%.*f]", [4, 1, -4, 1, 1, 0.25], "[   1|1   |0.2]"],
  ["%u %x %lx %hhd %hu", [-1, -1, -1, 200, -1], "4294967295 ffffffff ffffffffffffffff -56 65535"],
  ["%#x %#X %#o %#x %#06x", [255, 255, 8, 0, 255], "0xff 0XFF 010 0 0x00ff"],
  ["%c%c|%3c|%-3s|%.1s|%%", [72, "i!", 33, "a", "xyz"], "Hi|  !|a  |x|%"],
  ["%.0f %.0f %.0f %.2f %#.0f", [0.5, 1.5, 2.5, 1.005, 3], "0 2 2 1.00 3."],
  ["%f %.20f", [1e21, 0.1], "1000000000000000000000.000000 0.10000000000000000555"],
  ["%e %.0E %.2e %e", [12345.678, 25, 9.999, 0], "1.234568e+04 2E+01 1.00e+01 0.000000e+00"],
  [
    "%g %g %g %g %g %#g",
    [100000, 1e6, 0.0001, 1e-5, 100.5, 1],
    "100000 1e+06 0.0001 1e-05 100.5 1.00000",
  ],
  [
    "%.0e %.17g %g %g",
    [1e23, 1e23, 5e-324, 1.5e100],
    "1e+23 9.9999999999999992e+22 4.94066e-324 1.5e+100",
  ],
  ["%f %F %05f %+.1f", [NaN, Infinity, -Infinity, -0], "nan INF  -inf -0.0"],
  ["%a %A %.1a", [1, 255.5, 1.03125], "0x1p+0 0X1.FFP+7 0x1.0p+0"],
  ["%lld %p %p", [2n ** 62n, 4096, 0], "4611686018427387904 0x1000 (nil)"],
])("%s", (format, args, expected) => expect(printf(format, ...args)).toBe(expected));

test("what is no number is shown as what it is", () => {
  expect(printf("%d %d %f %x %s %d", "2", NaN, null, {}, 5)).toBe(
    '"2" NaN null an object 5 undefined',
  );
});

test("a percent sign that starts no conversion is printed", () => {
  expect(printf("100%\n%y %")).toBe("100%\n%y %");
});

test("any format and arguments give a text of bounded length", () => {
  const piece = fc.constantFrom(..."%%%%-+ #0*.19lhdxscfega", "999999999");
  const value = fc.oneof(fc.double(), fc.integer(), fc.bigInt(), fc.anything());
  const property = fc.property(
    fc.array(piece, { maxLength: 12 }),
    fc.array(value),
    (pieces, args) => {
      expect(printf(pieces.join(""), ...args).length).toBeLessThan(25_000);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
