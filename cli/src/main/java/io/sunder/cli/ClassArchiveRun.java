package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.io.AudioFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Makes the usual calls on a tiny scene, so that bin/sunder can list the classes that they load and have Java archive
 * them ready for use.
 */
final class ClassArchiveRun {
    private static final int RATE = 8000;

    /** Each @ stands for the scratch folder. */
    private static final List<String> CALLS = List.of(
            "simulate @a.wav @b.wav --room 4x3x2.5 --rt60 0.1 -o @room",
            "separate @room/mixture.wav --filters @room/filters/a.wav @room/filters/b.wav -o @out --report --json",
            "separate @room/mixture.wav --filters @room/filters/a.wav @room/filters/b.wav -o @out --force --images"
                    + " --method w-lasso --iterations 2",
            "separate @long.wav --sources 2 -o @blind --iterations 3",
            "separate @long.wav --sources 3 -o @blind --force --iterations 3",
            "separate @long.wav --solo a=0-0.6 --solo b=0.6-1.2 -o @solos --effort fast",
            "simulate @c.wav @d.wav --room 4x3x2.5 --rt60 0.1 --talk 0.2 --snr 30 -o @talk",
            "separate @talk/mixture.wav -o @turns --turns",
            "separate @talk/mixture.wav --duration 3.1 --sources 2 -o @turns --force",
            "separate @talk/mixture.wav --duration 4.1 --filters @talk/filters -o @turns --force",
            "evaluate --reference @room/sources --estimate @room/sources --json",
            "separate --help",
            "batch @corpus.csv -o @corpus");

    private ClassArchiveRun() {}

    /** Takes an empty scratch folder. */
    public static void main(String[] args) throws IOException {
        Main.prepare(false);
        Console.system().finish();
        perform(Path.of(args[0]));
    }

    /** Returns the calls that failed. */
    static List<String> perform(Path scratch) throws IOException {
        Random random = new Random(1);
        for (String name : List.of("a.wav", "b.wav")) {
            AudioFiles.write(scratch.resolve(name), Audio.of(RATE, noise(RATE / 2, random)));
        }
        for (String name : List.of("c.wav", "d.wav")) {
            float[] syllables = noise(3 * RATE, random);
            for (int start = 0; start < syllables.length; start += RATE / 4) {
                Arrays.fill(syllables, start, start + RATE / 7, 0);
            }
            AudioFiles.write(scratch.resolve(name), Audio.of(RATE, syllables));
        }
        AudioFiles.write(
                scratch.resolve("long.wav"), Audio.of(RATE / 4, noise(RATE / 3, random), noise(RATE / 3, random)));
        Files.writeString(scratch.resolve("corpus.csv"), "id,mixture,filters\na,room/mixture.wav,room/filters/a.wav");
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        List<String> failed = new ArrayList<>();
        for (String call : CALLS) {
            String[] words = call.split(" ", -1);
            for (int i = 0; i < words.length; i++) {
                words[i] = words[i].startsWith("@")
                        ? scratch.resolve(words[i].substring(1)).toString()
                        : words[i];
            }
            if (Main.run(new Console(nowhere, nowhere, true, System::nanoTime), words) != Main.DONE) {
                failed.add(call);
            }
        }
        return failed;
    }

    private static float[] noise(int length, Random random) {
        float[] noise = new float[length];
        for (int i = 0; i < length; i++) {
            noise[i] = random.nextFloat() - 0.5f;
        }
        return noise;
    }
}
