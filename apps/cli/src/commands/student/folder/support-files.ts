/**
 * Generates the Makefile, headers and type declarations that are added to every kit (an
 * assignment's starter files), so that a grader need not supply them.
 */
import { typeDeclarations } from "#compiler";
import { umixHeaders } from "#compiler-c";
import { kindsOfAssignmentNumber } from "#kinds";
import { fileNameIn, type Kind, type Language } from "#umix";

type Files = Record<string, string>;

const TSCONFIG = {
  compilerOptions: {
    target: "es2022",
    lib: ["es2022"],
    module: "es2022",
    moduleResolution: "bundler",
    types: [],
    strict: true,
    noEmit: true,
  },
  include: ["*.ts"],
};

function makefile(kernelFileName: string): string {
  const extension = kernelFileName.slice(kernelFileName.lastIndexOf("."));
  return `# make          checks that your files compile, and creates a script ./NAME for each program
# make NAME     does so for NAME${extension} alone
# make test     runs umix test
# make clean    removes those scripts
#
# ./NAME runs NAME${extension} with your ${kernelFileName}. It takes the options of umix run, such as --trace.

UMIX ?= umix
KERNEL = ${kernelFileName}
PROGRAMS = $(basename $(filter-out $(KERNEL) %.d.ts,$(wildcard *${extension})))

# Without this, make would hand a .c file to cc.
.SUFFIXES:
.PHONY: all test clean

all: $(PROGRAMS)

%: %${extension} $(KERNEL)
\t$(UMIX) check $^
\t@printf '%s\\n' '#!/bin/sh' 'cd "$$(dirname "$$0")" && exec $(UMIX) run $< --kernel $(KERNEL) "$$@"' > $@
\t@chmod +x $@

test:
\t$(UMIX) test

clean:
\t@for name in $(PROGRAMS); do \\
\t  if grep -qs " run $$name${extension} --kernel " "$$name"; then rm "$$name"; fi; \\
\tdone
`;
}

/**
 * Adds the generated files to the starter files, unless those include a Makefile. If an assignment
 * has two parts in one folder, only the first part gets them.
 */
export function withSupportFiles(files: Files, kind: Kind, language: Language): Files {
  const kernelFileName = fileNameIn(kind, language);
  if (
    "Makefile" in files ||
    kernelFileName === undefined ||
    kindsOfAssignmentNumber(kind.number)[0] !== kind
  )
    return files;
  const declarationFiles =
    language === "c"
      ? Object.fromEntries(
          Object.entries(umixHeaders(kind)).filter(
            ([name]) => !kind.c.headers.slice(1).includes(name),
          ),
        )
      : {
          "umix.d.ts": typeDeclarations(kind),
          "tsconfig.json": `${JSON.stringify(TSCONFIG, null, 2)}\n`,
        };
  return { Makefile: makefile(kernelFileName), ...declarationFiles, ...files };
}
