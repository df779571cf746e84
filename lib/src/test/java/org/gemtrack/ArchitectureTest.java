package org.gemtrack;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.gemtrack.shape.Model;
import org.gemtrack.shape.Shape;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.gemtrack");

    @Test
    void theLibraryTouchesNoFileAndNoConsole() {
        NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(LIBRARY);
        noClasses()
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.(nio\\.file|net)\\..*|java\\.io\\.File.*")
                .check(LIBRARY);
    }

    @Test
    void theFittingPackagesNameNoShape() {
        var isShape = JavaClass.Predicates.implement(Shape.class).or(JavaClass.Predicates.implement(Model.class));
        noClasses()
                .that()
                .resideInAnyPackage("..fit", "..gem..")
                .should()
                .dependOnClassesThat(isShape)
                .check(LIBRARY);
    }

    @Test
    void packagesDependOneWay() {
        slices().matching("org.gemtrack.(**)").should().beFreeOfCycles().check(LIBRARY);
    }
}
