package io.sunder.lab.speed;

import static io.sunder.kernel.Kernel.LANES;

import io.sunder.dsp.Window;
import io.sunder.kernel.Complexes;
import io.sunder.kernel.FrameFft;
import io.sunder.kernel.Kernel;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jtransforms.fft.FloatFFT_1D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The time to window and transform one real frame, from a signal in the layout that each side works in. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(LANES)
@Fork(1)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 4, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and then calls prepare.
public class FftBenchmark {
    @Param({"512", "1024"})
    public int size;

    private float[] signal;
    private float[] window;
    private float[] frame;
    private Complexes spectra;
    private FrameFft batched;
    private FloatFFT_1D single;

    @Setup
    public void prepare() {
        Random random = new Random(1);
        signal = new float[size * LANES];
        for (int i = 0; i < signal.length; i++) {
            signal[i] = random.nextFloat();
        }
        window = Window.HANN.tight(size, size / 4, 1);
        frame = new float[size];
        spectra = new Complexes(size / 2 * LANES);
        batched = new FrameFft(Kernel.get(), window);
        single = new FloatFFT_1D(size);
    }

    @Benchmark
    public Object sunder() {
        batched.analyse(signal, 0, spectra.re(), spectra.im(), 0);
        return spectra;
    }

    @Benchmark
    public float jtransforms() {
        float sum = 0;
        for (int start = 0; start < signal.length; start += size) {
            System.arraycopy(signal, start, frame, 0, size);
            for (int i = 0; i < size; i++) {
                frame[i] *= window[i];
            }
            single.realForward(frame);
            sum += frame[1];
        }
        return sum;
    }
}
