package io.sunder.lab.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.exec.Workers;
import io.sunder.finish.CandidateEstimates;
import io.sunder.finish.Fusion;
import io.sunder.linalg.Rows;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Network;
import io.sunder.room.Room;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GradientTest {
    private static final Sounds SOUNDS =
            new Sounds(List.of(Audio.of(16_000, Sounds.unit(Instruments.draw(40_000, 16_000, new Random(4))))));

    @Test
    void everyLayersGradientThroughAWholeRunIsTheNumericalOne() {
        Room room = Room.shoebox(5, 4, 3).withRt60(0.15).withThreads(1);
        Filters filters = room.filters(8000, List.of("a", "b", "c", "d", "e", "f"), room.arc(Rooms.PLACES, 1.2));
        Example.Mixture mixture = new Mixtures(SOUNDS).draw(filters, Rooms.random(1, 3));
        Network network = Trainer.initial(8, 2, 1);
        Rows.scale(network.output.weights(), 2);
        NetworkGradient gradient = new NetworkGradient(network, Mixtures.STEPS);
        Unrolling unrolling = new Unrolling(network, gradient, mixture.frame());
        gradient.layers.forEach(LayerGradient::reset);
        unrolling.run(new Example(mixture, 2, 2, false), true);
        assertIsNumerical(
                gradient,
                () -> unrolling.run(new Example(mixture, 2, 2, false), false).total());
    }

    @Test
    void everyLayersGradientThroughARoundOfFusionIsTheNumericalOne() {
        int length = 20_000;
        float[][][] truth = new float[2][2][length], exact = new float[2][2][length];
        float[][] mixture = new float[2][length];
        for (int k = 0; k < 4; k++) {
            Rows.addAt(truth[k / 2][k % 2], k * k, Sounds.unit(Instruments.draw(length, 8000, new Random(k / 2))));
            Rows.addScaled(mixture[k % 2], 1, truth[k / 2][k % 2]);
        }
        for (int k = 0; k < 4; k++) {
            Rows.combine(exact[k / 2][k % 2], 0.5f, truth[k / 2][k % 2], 0.3f, mixture[k % 2]);
        }
        CandidateEstimates opinions = new CandidateEstimates(mixture, exact, 8000, Workers.SERIAL);
        Network network = Optimiser.initial(Network.Task.FUSION, 8, 2, 1);
        Rows.scale(network.output.weights(), 4);
        int steps = opinions.frame().steps();
        Fusion fusion = new Fusion(network, opinions, 200);
        fusion.begin(Workers.SERIAL);
        ToDoubleFunction<NetworkGradient> loss = into -> {
            into.layers.forEach(LayerGradient::reset);
            Arrays.fill(fusion.memory(0).states().values(), 0.5f);
            return new FusionGradient(network, into, steps).weigh(fusion, opinions, 0, opinions.inLanes(truth[0]));
        };
        NetworkGradient gradient = new NetworkGradient(network, steps), unused = new NetworkGradient(network, steps);
        assertThat(loss.applyAsDouble(gradient)).isFinite();
        assertIsNumerical(gradient, () -> loss.applyAsDouble(unused));
    }

    /** Steps each layer both ways along its gradient. */
    private static void assertIsNumerical(NetworkGradient gradient, DoubleSupplier loss) {
        for (LayerGradient of : gradient.layers) {
            float[] biases = new float[of.layer.outputs()];
            for (int o = 0; o < biases.length; o++) {
                biases[o] = of.bias(o);
            }
            double square = Rows.dot(of.weights, of.weights) + Rows.dot(biases, biases);
            float step = (float) (0.003 / Math.max(square, Math.sqrt(square))), at = 0;
            double slope = 0;
            for (float to : new float[] {step, -step, 0}) {
                Rows.addScaled(of.layer.weights(), to - at, of.weights);
                Rows.addScaled(of.layer.biases(), to - at, biases);
                at = to;
                slope += to == 0 ? 0 : loss.getAsDouble() / (2 * to);
            }
            assertThat(slope / square).isCloseTo(1, within(0.05));
        }
    }

    @Test
    void theOptimiserReachesTheMinimumOfAnIllConditionedQuadratic() {
        Layer layer = new Network(Network.Task.DENOISING, 4, 1).recurrence;
        LayerGradient gradient = new LayerGradient(layer);
        Soap soap = new Soap(gradient);
        int steps = 2000;
        for (int step = 0; step < steps; step++) {
            // Of |w - target|^2 / 2, plus a hundred times the square of its sum over each output's inputs.
            for (int k = 0; k < 16; k++) {
                int at = layer.shape().weightAt(k / 4, k % 4);
                gradient.weights[at] = layer.weights()[at] - k / 16f;
                for (int other = k / 4 * 4; other < k / 4 * 4 + 4; other++) {
                    gradient.weights[at] += 100 * (layer.weight(k / 4, other % 4) - other / 16f);
                }
            }
            soap.step(step, 1, 0.03 * (steps - step) / steps, 0);
        }
        for (int k = 0; k < 16; k++) {
            assertThat(layer.weight(k / 4, k % 4)).isCloseTo(k / 16f, within(0.01f));
        }
    }

    @Test
    void aCheckpointRestoresAllOfATrainingAndNoOthers(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("own.state");
        List<float[]> saved = state(4), restored = state(4);
        saved.forEach(array -> Arrays.fill(array, array.length));
        assertThat(new Checkpoint(file, 1, restored).load()).isZero();
        new Checkpoint(file, 1, saved).save(3000);
        assertThat(new Checkpoint(file, 1, restored).load()).isEqualTo(3000);
        assertThat(restored).containsExactlyElementsOf(saved);
        assertThatThrownBy(() -> new Checkpoint(file, 2, restored).load()).hasMessageContaining("another seed");
        assertThatThrownBy(() -> new Checkpoint(file, 1, state(8)).load()).hasMessageContaining("another seed");
    }

    private static List<float[]> state(int width) {
        return new Trainer(Trainer.initial(width, 1, 1), false, SOUNDS, SOUNDS, 1).state();
    }
}
