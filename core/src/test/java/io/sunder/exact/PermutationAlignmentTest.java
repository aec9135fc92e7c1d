package io.sunder.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.exec.Workers;
import io.sunder.linalg.Rows;
import io.sunder.testing.Meeting;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PermutationAlignmentTest {
    private static Spectra spectra(float[][] channels) {
        return Spectra.of(channels, Meeting.RATE, 1024, 4, Workers.SERIAL);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ring3:10", "ambisonic", "ring6:20"})
    void shuffledLowBinsGoBackToTheirSources(String rig) {
        Meeting meeting = Meeting.atOnce(rig, 0, 3, 5);
        Spectra mixture = spectra(meeting.mixture().channels());
        float[][][] powers = meeting.scene().images().stream()
                .map(image -> spectra(image.channels()).powers())
                .toArray(float[][][]::new);
        int from = mixture.bin(100), to = mixture.bin(500);
        float[][][] truth = new float[mixture.frameCount()][3][], masks = new float[truth.length][3][];
        for (int t = 0; t < truth.length; t++) {
            for (int n = 0; n < 3; n++) {
                truth[t][n] = powers[n][t].clone();
            }
            Rows.normalise(truth[t], new float[mixture.bins()]);
            float[][] frame = truth[t];
            Arrays.setAll(masks[t], n -> frame[n].clone());
        }
        Random random = new Random(1);
        for (int bin = from; bin < to; bin++) {
            Integer[] order = {0, 1, 2};
            Collections.shuffle(Arrays.asList(order), random);
            for (int k = 0; k < 3 * masks.length; k++) {
                masks[k / 3][k % 3][bin] = truth[k / 3][order[k % 3]][bin];
            }
        }
        PermutationAlignment.align(mixture, masks, Workers.SERIAL);
        long right = IntStream.range(from, to)
                .filter(bin -> IntStream.range(0, 3).allMatch(n -> masks[50][n][bin] == truth[50][n][bin]))
                .count();
        assertThat(right).isGreaterThan((long) (0.85 * (to - from)));
    }
}
