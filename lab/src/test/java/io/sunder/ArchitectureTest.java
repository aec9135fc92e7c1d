package io.sunder;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Holds the floors of docs/architecture.md. It is in the lab because that sees every other module. */
class ArchitectureTest {
    private static final List<String> FLOORS = List.of(
            "audio kernel linalg exec",
            "dsp",
            "wideband mixing prior solver room score",
            "spatial",
            "learnt",
            "diarise",
            "repair method estimate exact estimator finish",
            "pipeline",
            "separate calibrate",
            "io",
            "json output",
            "report corpus",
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
    void theWaysInUseWhatIsExportedAndTheseBesides() {
        String exported = "audio calibrate room score separate io run batch ";
        Map<String, String> besides = Map.of(
                "web", "web json output report io.file repair",
                "cli", "cli web json output report io.file io.label io.text exec kernel dsp",
                "spark", "spark batch.runner run.internal output pipeline repair method exec");
        besides.forEach((way, more) -> classes()
                .that()
                .resideInAPackage("io.sunder." + way)
                .should()
                .onlyDependOnClassesThat(resideOutsideOfPackage("io.sunder..")
                        .or(resideInAnyPackage(
                                ("io.sunder." + (exported + more).replace(" ", " io.sunder.")).split(" "))))
                .allowEmptyShould(true) // Spark is there only with -Pspark.
                .check(CLASSES));
    }

    @Test
    void jobsKeepNoStaticState() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(packages(List.of("json output report corpus run batch web")))
                .should()
                .beFinal()
                .check(CLASSES);
    }

    /** Above the third floor, only these lay out signals for the floors below, or transform a batch of frames. */
    @Test
    void vectorLanesStayBelowTheMethods() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(List.of("kernel dsp mixing prior wideband learnt finish lab")))
                .and()
                .haveNameNotMatching(
                        ".*\\.(Framing|WidebandSolver|AutoSolver|Windows|Refinement|Delays|InitialSource)(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("io.sunder.kernel.(Lanes|.*Fft)")
                .check(CLASSES);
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
