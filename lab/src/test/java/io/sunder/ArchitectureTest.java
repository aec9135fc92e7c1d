package io.sunder;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the floors of docs/architecture.md. It is in the lab because that sees every other module. */
class ArchitectureTest {
    private static final List<String> FLOORS = List.of(
            "audio kernel linalg exec",
            "dsp",
            "wideband mixing prior solver room score",
            "method estimate spatial",
            "pipeline",
            "separate calibrate",
            "io",
            "json output",
            "report",
            "run",
            "batch",
            "web",
            "cli spark lab");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("test-classes"))
            .importPackages("io.sunder");

    private static String[] packages(List<String> floors) {
        return Arrays.stream(String.join(" ", floors).split(" "))
                .map(name -> "io.sunder." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void everyPackageIsOnAFloorAndUsesNoneAbove() {
        classes().should().resideInAnyPackage(packages(FLOORS)).check(CLASSES);
        for (int floor = 1; floor < FLOORS.size(); floor++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(FLOORS.subList(0, floor)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(FLOORS.subList(floor, FLOORS.size())))
                    .check(CLASSES);
        }
    }

    @Test
    void noPackagesDependOnEachOther() {
        slices().matching("io.sunder.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void onlyTheKernelUsesTheVectorApi() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.sunder.kernel")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator.vector")
                .check(CLASSES);
    }
}
