import { expect, it } from "vitest";
import { kitOf, loadGrader } from "#engine";
import { KITS, workloadsIn } from "./kits.ts";

const graderNamed = (wanted) => KITS.find(({ name }) => name === wanted).grader;

function filesWith(name, change, files = {}) {
  const original = graderNamed(name).files;
  const manifest = JSON.parse(original["grader.json"]);
  change(manifest);
  return { ...original, "grader.json": JSON.stringify(manifest), ...files };
}

const pagesOf = (files) => kitOf(loadGrader(files).files).files;
const unchanged = () => undefined;

it.each(KITS)("$name in $language has one page, with the points", ({ language, grader, files }) => {
  const pages = Object.keys(files).filter((name) => name.endsWith(".md"));
  expect(pages).toHaveLength(1);
  const page = files[pages[0]];
  expect(page).toMatch(new RegExp(`\\| In all +\\| +\\| +${grader.maxScore} \\|`));
  expect(page).not.toMatch(language === "c" ? /\w\.ts\b/ : /\w\.c\b/);
  expect(Object.values(files).join("\n")).not.toContain("{{");
});

it.each(KITS.filter(({ grader }) => grader.judge.workloadTools))(
  "$name in $language has worked examples, of which every word is played",
  ({ grader, files }) => {
    const { workloadTools } = grader.judge;
    const workloads = workloadsIn(files);
    expect(workloads.length).toBeGreaterThanOrEqual(5);
    for (const workload of workloads) {
      expect(
        workloadTools.errorIn(workload) ?? workloadTools.warningAbout(workload),
        workload,
      ).toBeNull();
    }
  },
);

it("the text follows the manifest, in both languages", () => {
  const changed = filesWith("pa2", (manifest) => {
    Object.assign(manifest.parameters, {
      settleTicks: 2000,
      tolerancePercent: 50,
      spareWaitPerProcess: 200,
      zeroCancels: false,
    });
    manifest.rules.deductions["library-routine"] = 7;
    manifest.rubric[0].tests[0].points += 10;
    delete manifest.randomPractice;
  });
  const kit = pagesOf(changed);
  for (const page of [kit["README.md"], kit["c/README.md"]]) {
    expect(page).toContain("more than 2,000 ticks after");
    expect(page).toContain("at least 9 of any 100 steady ticks");
    expect(page).toContain("at least once in 600 ticks");
    expect(page).toContain("A request for 0 is refused.");
    expect(page).toMatch(/library routine.*\| -7 /);
    expect(page).toMatch(/In all.* 110 \|/);
    expect(page).not.toContain("--random");
  }
  expect(kit["c/pa2a.c"]).toMatch(/^\/\/ Exercise A[^]*run:2400 [^]*void Main/);
  expect(kitOf(changed).version).not.toBe(kitOf(graderNamed("pa2").files).version);
});

it("a course's own page takes the place of the text", () => {
  const kit = pagesOf(filesWith("pa2", unchanged, { "kit/README.md": "Ours: {{c}}" }));
  expect(kit["README.md"]).toBe("Ours: {{c}}");
  expect(kit["c/README.md"]).toContain("# Programming assignment 2");
});

it("a language that has no code gets no page", () => {
  const files = Object.entries(graderNamed("pa2").files);
  const kit = pagesOf(Object.fromEntries(files.filter(([path]) => !path.startsWith("kit/c/"))));
  expect(Object.keys(kit).filter((path) => path.startsWith("c/"))).toEqual([]);
});

it("an exercise is graded with the lines that students see", () => {
  const files = filesWith("pa1", unchanged, { "kit-text/pa1a.txt": "For {{file}}\n" });
  const [exercise] = loadGrader(files).tests;
  expect(exercise.source.file.text).toMatch(/^\/\/ For mykernel1\.ts\n/);
  expect(exercise.source.file.text).toBe(kitOf(files).files["pa1a.ts"]);
});

it.each([
  [{ "kit-text/README.md": "{{parameters.settle}}" }, /README\.md: .*unknown name.*settleTicks/],
  [{ "kit-text/pa2z.txt": "Exercise Z" }, /pa2z\.txt: .* kit\/pa2z\.ts, but there is no such file/],
  [{ "kit-text/notes.html": "" }, /must end in \.md or \.txt/],
  [{ "kit-text/../../.profile.md": "" }, /use only letters/],
])("a faulty text is refused, with its file: %#", (files, message) => {
  expect(() => loadGrader(filesWith("pa2", unchanged, files))).toThrow(message);
});
