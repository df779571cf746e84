package org.gemtrack.jobs;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The rules of docs/architecture.md. */
class ArchitectureTest {
    private static final JavaClasses JOBS = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.gemtrack.jobs", "org.gemtrack.spark");

    @Test
    void packagesDependOneWay() {
        slices().matching("org.gemtrack.(**)").should().beFreeOfCycles().check(JOBS);
    }

    @Test
    void whatServesTheJobsKnowsNoneOfThem() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "..jobs.config",
                        "..jobs.text",
                        "..jobs.engine",
                        "..jobs.input..",
                        "..jobs.output",
                        "..jobs.tables",
                        "..jobs.plan",
                        "..jobs.results",
                        "..jobs.report..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(
                        "org\\.gemtrack\\.jobs\\.(reconstruct|align|calibrate|simulate|evaluate|study|single)\\..*")
                .check(JOBS);
    }

    @Test
    void nothingDependsOnAnEntryPoint() {
        for (String entry : List.of("org.gemtrack.jobs.cli", "org.gemtrack.spark")) {
            noClasses()
                    .that()
                    .resideOutsideOfPackage(entry)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(entry)
                    .check(JOBS);
        }
    }

    @Test
    void onlyTheReportDraws() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..jobs.report..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching(".*\\.report\\.page\\..*")
                .check(JOBS);
    }

    @Test
    void onlyTheAdaptersTouchSparksInternalRows() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(RowAdapter|Scan|FindTracks)(\\$.*)?")
                .should()
                .accessClassesThat()
                .haveNameMatching(".*\\.catalyst\\.(InternalRow|util\\.ArrayData)")
                .check(JOBS);
    }
}
