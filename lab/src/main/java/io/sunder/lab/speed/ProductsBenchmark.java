package io.sunder.lab.speed;

import static io.sunder.prior.learnt.CellMap.CHANNEL;
import static io.sunder.prior.learnt.CellMap.PER_BAND;

import io.sunder.kernel.Kernel;
import io.sunder.prior.learnt.Activations;
import io.sunder.prior.learnt.Layer;
import io.sunder.prior.learnt.Memory;
import io.sunder.prior.learnt.Network;
import io.sunder.prior.learnt.NetworkFile;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time for all layers of the built-in denoiser on 6 s of one source, with the copies between them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class ProductsBenchmark {
    private static final int STEPS = 24;

    private final Network network = NetworkFile.builtIn();
    private final Activations space = new Activations(network, STEPS, false);
    private final Memory memory = Memory.of(network, STEPS);
    private final float[] units = new float[Network.HIDDEN * CHANNEL];

    public ProductsBenchmark() {
        Random random = new Random(1);
        float[] features = space.features.values();
        for (int i = 0; i < features.length; i++) {
            features[i] = random.nextFloat();
        }
    }

    @Benchmark
    public Object pass() {
        for (int step = 0; step < STEPS; step++) {
            network.embed(space, memory, step);
        }
        network.mix(space);
        for (int step = 0; step < STEPS; step++) {
            network.decide(space, memory, step, units);
        }
        return space;
    }

    /** Returns the fused multiply-adds in one {@link #pass}. */
    static double multiplyAdds() {
        Network network = NetworkFile.builtIn();
        double sum = 0;
        for (Layer layer : network.layers().subList(1, network.layers().size())) {
            boolean perCell = layer.equals(network.hidden) || layer.equals(network.output);
            sum += (double) layer.weights().length * layer.shape().columns() * (perCell ? PER_BAND : 1);
        }
        return sum * STEPS * Kernel.LANES;
    }
}
