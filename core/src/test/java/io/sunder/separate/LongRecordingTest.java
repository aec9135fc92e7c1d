package io.sunder.separate;

import static io.sunder.testing.SyntheticScene.RATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sunder.audio.Audio;
import io.sunder.audio.Journal;
import io.sunder.audio.Listener;
import io.sunder.audio.Track;
import io.sunder.method.Settings;
import io.sunder.pipeline.Blocks;
import io.sunder.pipeline.Pipeline;
import io.sunder.testing.Signals;
import io.sunder.testing.SpyListener;
import io.sunder.testing.SyntheticScene;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LongRecordingTest {
    private static final SyntheticScene SCENE = SyntheticScene.of(2, 3, 8, 800, 11);

    @ParameterizedTest
    @ValueSource(strings = {"auto", "w-lasso", "hybrid-wg", "ctf-lasso", "duet"})
    void blocksLeaveNoSeam(String method) {
        Separator separator = Separators.named(method);
        Separation whole = separator.separate(SCENE.mixture(), SCENE.filters());
        Separation cut = separator.with("block", 3).separate(SCENE.mixture(), SCENE.filters());
        Blocks blocks = Blocks.of(8 * RATE, SCENE.filters(), Settings.NONE.with(Blocks.BLOCK, 3));
        double loss = 0;
        for (int seam = 1; seam < blocks.count(); seam++) {
            int from = (int) blocks.fadeStart(seam) - RATE / 4, to = from + blocks.fadeLength() + RATE / 2;
            loss += (SCENE.snr(whole, from, to) - SCENE.snr(cut, from, to)) / (double) (blocks.count() - 1);
        }
        assertThat(blocks.count()).isEqualTo(4);
        assertThat(loss).isLessThan(0.7);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 20})
    void threadsChangeNothing(double block) {
        SpyListener alone = new SpyListener(), together = new SpyListener();
        Separator separator = Separators.auto().with("block", block).withImages(true);
        Separation one = separator.withThreads(1).withListener(alone).separate(SCENE.mixture(), SCENE.filters());
        Separation many = separator.withThreads(5).withListener(together).separate(SCENE.mixture(), SCENE.filters());
        for (String name : one.names()) {
            assertThat(many.track(name).channels()).isEqualTo(one.track(name).channels());
        }
        assertThat(together.choices).isNotEmpty().isEqualTo(alone.choices);
        assertThat(together.fractions).isSorted().endsWith(1.0);
    }

    @Test
    void aPushedStreamKeepsItsLatencyWhateverThePieces() {
        Separator separator = Separators.auto().with("block", 2).withThreads(1);
        Separation ragged = push(separator, 8 * RATE, new Random(1));
        assertThat(ragged.track("s2").channel(0))
                .isEqualTo(push(separator, 8 * RATE, new Random(2)).track("s2").channel(0));
        assertThat(SCENE.snr(ragged)).isGreaterThan(SCENE.snr(separator) - 1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 777, 2 * RATE - 1, 2 * RATE})
    void aStreamWithinOneBlockEqualsTheWholeFile(int length) {
        Separator separator = Separators.auto().with("block", 2).withThreads(1);
        assertThat(push(separator, length, new Random(3)).track("s0").channel(0))
                .isEqualTo(separator
                        .separate(SCENE.mixture().read(0, length), SCENE.filters())
                        .track("s0")
                        .channel(0));
    }

    private static Separation push(Separator separator, int length, Random random) {
        TrackCollector tracks = new TrackCollector(SCENE.mixture().read(0, length));
        int[] received = {0};
        try (SeparationStream stream = separator.stream(SCENE.filters(), (name, piece) -> {
            tracks.append(name, piece);
            received[0] += name.equals("s0") ? piece.length() : 0;
        })) {
            for (int pushed = 0; pushed < length; ) {
                int count = Math.min(length - pushed, random.nextInt(random.nextBoolean() ? 500 : 20_000));
                stream.push(SCENE.mixture().read(pushed, count));
                pushed += count;
                assertThat(pushed - received[0]).isBetween(0, stream.latency());
            }
            stream.finish();
        }
        assertThat(received[0]).isEqualTo(length);
        List<Track> names = SCENE.filters().names().stream().map(Track::source).toList();
        return tracks.result(
                new Findings(names, new Pipeline.Result(Optional.empty(), Optional.empty(), List.of()), new Journal()));
    }

    @Test
    void everyPlanCoversItsRecordingWithRoomToFade() {
        Random random = new Random(4);
        for (int trial = 0; trial < 500; trial++) {
            long frames = 1L + random.nextInt(40 * RATE);
            Settings settings = Settings.NONE.with(Blocks.BLOCK, 1 + 5 * random.nextDouble());
            Blocks blocks = Blocks.of(frames, SCENE.filters(), settings);
            for (long block = 0; block < blocks.count(); block++) {
                long end = blocks.fadeStart(block + 1) + (block + 1 < blocks.count() ? blocks.fadeLength() : 0);
                assertThat(blocks.start(block)).isBetween(0L, blocks.fadeStart(block));
                assertThat(end).isBetween(blocks.fadeStart(block), blocks.start(block) + blocks.length());
            }
            assertThat(blocks.fadeStart(blocks.count())).isEqualTo(frames);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void theListenerCanCancel(int threads) {
        double[] reached = {0};
        Listener impatient = new Listener() {
            @Override
            public void progress(double fraction) {
                reached[0] = fraction;
            }

            @Override
            public boolean cancelled() {
                return reached[0] > 0.1;
            }
        };
        Separator separator =
                Separators.auto().with("block", 2).withThreads(threads).withListener(impatient);
        assertThatThrownBy(() -> SCENE.snr(separator)).isInstanceOf(CancellationException.class);
        assertThat(reached[0]).isLessThan(0.2);
    }

    @Test
    void filtersWithALeadGiveAlignedSources() {
        Audio late = SCENE.mixture().read(100, 2 * RATE);
        Separator separator = Separators.auto().withThreads(1);
        float[] aligned = separator
                .separate(late, SCENE.filters().withLead(100))
                .track("s1")
                .channel(0);
        assertThat(Signals.snr(Arrays.copyOf(SCENE.sources()[1], 2 * RATE), aligned))
                .isGreaterThan(8);
    }

    /** Only on the plain kernel: until it is compiled, the Vector API makes an object of each vector. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "w-lasso"})
    @EnabledIfSystemProperty(named = "sunder.kernel", matches = "plain")
    void iterationsAllocateNothing(String method) {
        allocated(method, 20);
        // The default's history and its four copies take 8 bytes an iteration each, and the smallest object 16.
        int history = method.equals("auto") ? 5 * Double.BYTES : 0;
        assertThat(allocated(method, 220) - allocated(method, 20)).isLessThan(200L * (history + 12));
    }

    private static long allocated(String method, int iterations) {
        var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Separator separator = Separators.named(method).withThreads(1).with("iterations", iterations);
        separator = method.equals("auto") ? separator.with("keep-filters", true) : separator;
        Audio clip = SCENE.mixture().read(0, RATE / 2);
        long before = threads.getCurrentThreadAllocatedBytes();
        separator.separate(clip, SCENE.filters());
        return threads.getCurrentThreadAllocatedBytes() - before;
    }
}
