package io.sunder.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import io.sunder.audio.Filters;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The geometry of SOFA files, in which each response is one tap that holds its position's number. */
class SofaTest {
    private record Spherical(Object values) {}

    @TempDir
    Path folder;

    private final Remarks remarks = new Remarks();
    private int written;

    private Path sofa(int measurements, int emitters, Map<String, Object> given) {
        double[][][][] data = new double[measurements][1][1][emitters];
        double[][][] plain = new double[measurements][1][1];
        for (int m = 0; m < measurements; m++) {
            plain[m][0][0] = m + 1;
            for (int e = 0; e < emitters; e++) {
                data[m][0][0][e] = m * emitters + e + 1;
            }
        }
        Map<String, Object> variables = new HashMap<>(Map.of(
                "Data.IR", emitters == 1 ? plain : data,
                "Data.SamplingRate", new double[] {16000},
                "SourcePosition", new double[1][3],
                "ListenerUp", new double[][] {{0, 0, 1}}));
        variables.putAll(given);
        Path path = folder.resolve(written++ + ".sofa");
        try (WritableHdfFile file = HdfFile.write(path)) {
            variables.forEach((name, value) -> {
                if (value instanceof Spherical spherical) {
                    file.putDataset(name, spherical.values()).putAttribute("Type", "spherical");
                } else {
                    file.putDataset(name, value);
                }
            });
        }
        return path;
    }

    /** Takes an azimuth and an elevation for each source. */
    private List<Integer> picked(Path file, double... angles) {
        FilterReader reader = FilterFiles.reader().withListener(remarks);
        for (int i = 0; i < angles.length; i += 2) {
            reader = reader.withAngle(angles[i], angles[i + 1]);
        }
        Filters filters = reader.read(List.of(file));
        return IntStream.range(0, filters.sourceCount())
                .mapToObj(n -> (int) filters.taps(0, n)[0])
                .toList();
    }

    private static Spherical around(double radius, double... azimuths) {
        return new Spherical(IntStream.range(0, azimuths.length)
                .mapToObj(i -> new double[] {azimuths[i], 0, radius})
                .toArray(double[][]::new));
    }

    private static Spherical loudspeakers(double... azimuths) {
        return new Spherical(IntStream.range(0, azimuths.length)
                .mapToObj(i -> new double[][] {{azimuths[i]}, {0}, {2}})
                .toArray(double[][][]::new));
    }

    @Test
    void allSourcesComeFromOnePoseOfTheHead() {
        Path emitters = sofa(
                5, 2, Map.of("ListenerView", around(1, -60, -30, 0, 30, 60), "EmitterPosition", loudspeakers(30, -30)));
        assertThat(picked(emitters, 30, 0, -30, 0)).containsExactly(5, 6);
        assertThat(picked(emitters, -60, 0, 0, 0)).containsExactly(8, 7);
        Path measurements = sofa(
                4, 1, Map.of("ListenerView", around(1, -60, 0, -60, 0), "SourcePosition", around(2, -30, -30, 30, 30)));
        assertThat(picked(measurements, 30, 0, -30, 0)).containsExactly(4, 2);
        assertThat(remarks.warnings).isEmpty();
        assertThat(remarks.notes).isEmpty();
        assertThat(picked(emitters, 90, 0, -90, 0)).containsExactly(1, 10);
        assertThat(remarks.warnings).singleElement().asString().contains("different poses");
    }

    @Test
    void ofEqualPosesTheLeastTurnedIsUsedAndNamed() {
        Path ring = sofa(
                3, 4, Map.of("ListenerView", around(1, -90, 0, 90), "EmitterPosition", loudspeakers(0, 90, 180, 270)));
        assertThat(picked(ring, 0, 0, 90, 0)).containsExactly(5, 6);
        assertThat(remarks.notes).singleElement().asString().contains("3 poses", "FilterReader.withPositions 5,6");
    }

    @Test
    void onATurntableEachAngleHasItsOwnPoseWhateverTheViewsRadius() {
        for (double radius : new double[] {1, 0}) {
            Spherical views = around(radius, 0, 30, 120, 180, 330);
            Path one = sofa(5, 1, Map.of("ListenerView", views, "SourcePosition", around(2, 0)));
            assertThat(picked(one, 30, 0, -30, 0, -120, 0, 180, 0)).containsExactly(5, 2, 3, 4);
            Spherical arc = new Spherical(new double[][][] {{{0}, {0}, {2}}, {{0}, {10}, {2}}});
            Path two = sofa(3, 2, Map.of("ListenerView", around(radius, 0, -5, -10), "EmitterPosition", arc));
            assertThat(picked(two, 0, 0, 10, 0, 5, 10)).containsExactly(1, 5, 4);
        }
        assertThat(remarks.warnings).isEmpty();
        assertThat(remarks.notes).isEmpty();
    }

    @Test
    void aSphericalUpThatIsSetTiltsTheHead() {
        Path tilted = sofa(
                2,
                1,
                Map.of(
                        "ListenerView",
                        around(1, 0),
                        "ListenerUp",
                        new double[][] {{90, 45, 1}},
                        "SourcePosition",
                        around(2, 90, -90)));
        assertThat(picked(tilted, 90, 45, -90, -45)).containsExactly(1, 2);
        assertThat(remarks.notes).isEmpty();
    }

    @Test
    void theEmitterOfTheTypeFirCountsInItsSourcesAxes() {
        Spherical moving = new Spherical(new double[][][] {{{30, -30}, {0, 0}, {2, 2}}});
        assertThat(picked(sofa(2, 1, Map.of("EmitterPosition", moving)), -30, 0, 30, 0))
                .containsExactly(2, 1);
        Path turned = sofa(2, 1, Map.of("EmitterPosition", moving, "SourceView", new double[][] {{0, 1, 0}}));
        assertThat(picked(turned, 60, 0, 120, 0)).containsExactly(2, 1);
        assertThat(remarks.notes).isEmpty();
    }

    @Test
    void eachMeasurementHasItsOwnRate() {
        Path file = sofa(2, 2, Map.of("Data.SamplingRate", new double[] {16000, 48000}));
        assertThat(IntStream.range(0, 4)
                        .map(p -> FilterFiles.reader()
                                .withPositions(p)
                                .read(List.of(file))
                                .sampleRate()))
                .containsExactly(16000, 16000, 48000, 48000);
        assertThatThrownBy(() ->
                        FilterFiles.read(List.of(sofa(3, 1, Map.of("Data.SamplingRate", new double[] {8000, 9000})))))
                .hasMessageContaining("sample rate");
    }
}
