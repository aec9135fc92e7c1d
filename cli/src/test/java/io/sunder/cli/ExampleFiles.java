package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.calibrate.Sweep;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.room.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Writes the files that the manual's Java examples open. An example that names another needs it added here. */
final class ExampleFiles {
    private static final int RATE = 16_000;
    private static final List<String> NAMES = List.of("left", "middle", "right");

    private ExampleFiles() {}

    static void write(Path folder) throws IOException {
        List<Audio> responses = List.of(
                Audio.of(RATE, new float[] {1, 0, 0, 0.2f}, new float[] {0, 0.3f, 0, -0.1f}),
                Audio.of(RATE, new float[] {0.7f, 0, 0.1f, 0}, new float[] {0.7f, 0, 0, 0.2f}),
                Audio.of(RATE, new float[] {0, 0.3f, 0, 0.1f}, new float[] {1, 0, -0.2f, 0}));
        Filters room = Filters.of(NAMES, responses);
        FilterFiles.write(folder, room);
        FilterFiles.write(folder.resolve("room"), room);
        List<Audio> turns = new ArrayList<>();
        StringBuilder labels = new StringBuilder();
        for (int n = 0; n < NAMES.size(); n++) {
            float[] turn = new float[NAMES.size() * RATE];
            System.arraycopy(voice(n).channel(0), 0, turn, n * RATE, RATE);
            turns.add(Audio.of(RATE, turn));
            labels.append(n + "\t" + (n + 1) + "\t" + NAMES.get(n) + "\n");
        }
        AudioFiles.write(
                folder.resolve("meeting.wav"),
                Scene.of(room, turns).withNoise(50, 1).mixture());
        Files.writeString(folder.resolve("labels.txt"), labels);
        Files.writeString(folder.resolve("corpus.csv"), "id,mixture,filters\nmonday,meeting.wav,room\n");
        AudioFiles.write(folder.resolve("ann.wav"), voice(0));
        AudioFiles.write(folder.resolve("bob.wav"), voice(1));
        Filters first = Filters.of(NAMES.subList(0, 1), responses.subList(0, 1));
        Scene played = Scene.of(first, List.of(Sweep.at(RATE).withSeconds(1).audio()));
        AudioFiles.write(
                folder.resolve("recorded-sweep.wav"), played.withNoise(40, 1).mixture());
        Files.copy(Path.of("../formats/src/test/resources/samples/head.sofa"), folder.resolve("head.sofa"));
    }

    /** Returns a second of noise that swells and fades like syllables. */
    private static Audio voice(int seed) {
        Random random = new Random(seed);
        float[] samples = new float[RATE];
        for (int i = 0; i < RATE; i++) {
            samples[i] = (float) (0.1 * random.nextGaussian() * Math.sin(Math.PI * (3 + seed) * i / RATE));
        }
        return Audio.of(RATE, samples);
    }
}
