package io.sunder.mixing;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.dsp.Energy;
import io.sunder.exec.Workers;
import io.sunder.testing.SyntheticScene;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GapsTest {
    private static final float SLACK = 0.01f;

    /** At the optimum C^-1 x, which is what the step from silence leaves over the slack, vanishes in the gaps. */
    @ParameterizedTest
    @CsvSource({"1,1", "2,3", "4,2"})
    void theFillingMeetsItsOptimalityCondition(int microphones, int sources) {
        SyntheticScene scene =
                SyntheticScene.of(microphones, sources, 0.4, 100, 5).from(1000).changed((m, i, x) -> 1e4 * x);
        Excerpt excerpt = Excerpt.of(scene.mixture().length(), 100, 0, 1);
        Wideband model = new Wideband(scene.filters(), excerpt, Workers.SERIAL);
        model.observe(scene.mixture().channels());
        double before = weightInGaps(model);
        float[] levels = new float[excerpt.lanes().length() / 2], slacks = levels.clone();
        Arrays.fill(levels, 1);
        Arrays.fill(slacks, SLACK);
        Arrays.stream(model.loaded()).forEach(source -> source.clear(0, levels.length));
        new Gaps(model, levels, slacks, Workers.SERIAL).fill(200);
        assertThat(weightInGaps(model)).isLessThan(1e-3 * before);
    }

    private static double weightInGaps(Wideband model) {
        int bins = model.transfer().fft().bins();
        Arrays.stream(model.loaded()).forEach(source -> source.clear(0, bins));
        model.project(SLACK);
        for (int chunk = 0; chunk < model.chunks(); chunk++) {
            model.turnIntoMicrophones(chunk);
        }
        double energy = 0;
        for (int m = 0; m < model.modes().length; m++) {
            model.transfer().fft().inverse(model.microphones()[m], model.scratch(0));
            for (Excerpt.Span span : model.unobserved()) {
                energy += Energy.of(
                        model.excerpt().lanes().get(model.scratch(0), span.start(), span.end() - span.start()));
            }
        }
        return energy;
    }
}
