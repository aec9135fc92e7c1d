package io.sunder.lab.train;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.exec.Workers;
import io.sunder.finish.CandidateEstimates;
import io.sunder.io.AudioFiles;
import io.sunder.kernel.Kernel;
import io.sunder.lab.scenes.RandomScene;
import io.sunder.lab.scenes.Setup;
import io.sunder.linalg.Assignment;
import io.sunder.linalg.Rows;
import io.sunder.separate.Separators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A stretch of a random scene as blind separation by exact convolution leaves it, with its faults.
 *
 * @param truth [source][channel], as the opinions hold signals
 */
@SuppressWarnings("ArrayRecordComponent")
record FusionExample(CandidateEstimates opinions, float[][][] truth) {
    static final int STEPS = 18;
    /** What fills that many steps at the scenes' rate, with a long window to spare. */
    private static final int LENGTH = (STEPS * Kernel.LANES - 12) * 512;

    /** Simulates and separates a scene, unless its folder holds that already. */
    static void prepare(Setup setup, Path clips, Path folder) throws IOException {
        RandomScene.write(setup, clips, folder);
        if (Files.exists(exact(folder, setup.talkers() - 1))) {
            return;
        }
        // Any setting of the exact model asks for that model alone.
        List<Audio> tracks = Separators.auto()
                .with("keep-filters", true)
                .withThreads(1)
                .withResidual(true)
                .separate(RandomScene.mixture(folder), Cue.ofSources(setup.talkers()))
                .tracks();
        List<Audio> truth = RandomScene.truth(setup, folder, false);
        double[][] likeness = new double[truth.size()][truth.size()];
        for (int n = 0; n < likeness.length; n++) {
            float[][] image = truth.get(n).channels();
            Arrays.setAll(likeness[n], k -> Rows.dot(image, tracks.get(k).channels()));
        }
        int[] order = Assignment.best(likeness);
        for (int n = 0; n < order.length; n++) {
            AudioFiles.write(exact(folder, n), tracks.get(order[n]));
        }
    }

    private static Path exact(Path folder, int source) {
        return folder.resolve("exact-" + (source + 1) + ".wav");
    }

    /** Reads a random stretch of a prepared scene, now and then from only some of its microphones. */
    static FusionExample draw(Setup setup, Path folder, Random random) {
        Audio mixture = RandomScene.mixture(folder);
        List<Integer> channels = new ArrayList<>(
                IntStream.range(0, mixture.channelCount()).boxed().toList());
        Collections.shuffle(channels, random);
        List<Integer> used =
                channels.subList(0, random.nextInt(3) == 0 ? random.nextInt(2, channels.size() + 1) : channels.size());
        int spare = mixture.length() - LENGTH, start = random.nextInt(Math.abs(spare) + 1) * Integer.signum(spare);
        CandidateEstimates opinions = new CandidateEstimates(
                cut(mixture, used, start),
                IntStream.range(0, setup.talkers())
                        .mapToObj(n -> cut(AudioFiles.read(exact(folder, n)), used, start))
                        .toArray(float[][][]::new),
                mixture.sampleRate(),
                Workers.SERIAL);
        return new FusionExample(
                opinions,
                RandomScene.truth(setup, folder, false).stream()
                        .map(image -> opinions.inLanes(cut(image, used, start)))
                        .toArray(float[][][]::new));
    }

    private static float[][] cut(Audio sound, List<Integer> channels, int start) {
        float[][] cut = new float[channels.size()][LENGTH];
        for (int i = 0; i < cut.length; i++) {
            Rows.addAt(cut[i], -start, sound.channel(channels.get(i)));
        }
        return cut;
    }

    /** Returns the energy in dB of the error in a source's image. */
    double error(int source, float[][] image) {
        double energy =
                Rows.dot(image, image) - 2 * Rows.dot(image, truth[source]) + Rows.dot(truth[source], truth[source]);
        return 10 * Math.log10(energy);
    }
}
