package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.dsp.Resampler;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.LabelFiles;
import io.sunder.io.file.FileNames;
import io.sunder.output.OutputFolder;
import io.sunder.room.Position;
import io.sunder.room.Reverberation;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.TurnTaking;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = {
            "Plays dry sounds in a simulated room, for a mixture whose truth is known.",
            "Writes mixture.wav, and a file per source in filters/, sources/ and images/."
        },
        footer = "  sunder simulate ann.wav bob.wav cy.wav --room 5x4x3 --rt60 0.3 -o scene")
final class SimulateCommand implements Subcommand {
    @Parameters(paramLabel = "SOURCE", arity = "1..*", description = "A dry sound for each source.")
    private List<Path> files;

    @Mixin
    private OutputOptions output;

    @Mixin
    private RoomOptions layout;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate; by default the sources' highest.")
    private @Nullable Integer rate;

    @Option(names = "--snr", paramLabel = "DB", description = "Adds white noise this far below the mixture.")
    private @Nullable Double snr;

    @Option(
            names = "--air",
            paramLabel = "DB",
            description = "Adds ventilation noise from all round, this far below the mixture.")
    private @Nullable Double air;

    @Option(
            names = "--talk",
            paramLabel = "OVERLAP",
            description =
                    "The sources take turns, which overlap by up to this share of a turn, as in 0.4. Writes turns.txt.")
    private @Nullable Double talk;

    @Mixin
    private MovementOptions movement;

    @Option(names = "--seed", paramLabel = "N", description = "Picks all that is random; by default 1.")
    private long seed = 1;

    @Mixin
    private ThreadOptions threads;

    @Override
    public void run(Console console) throws IOException {
        movement.check(files.size());
        Room bare = layout.room(seed).withThreads(threads.count()).withListener(console);
        List<Position> places = layout.sources(bare, files.size());
        Room room = layout.rigged(bare, places);
        List<String> names =
                FileNames.stems(files.stream().map(FileNames::stemOf).toList());
        List<Audio> sources = read(console);
        try (OutputFolder out = output.open(
                Stream.concat(files.stream(), layout.files().stream()).toList())) {
            Path mixture = out.file("mixture.wav");
            for (String name : names) {
                for (String folder : List.of("filters/", "sources/", "images/")) {
                    out.file(folder + name + ".wav");
                }
            }
            if (talk != null) {
                TurnTaking turns = TurnTaking.of(names, sources, talk, seed);
                Files.writeString(out.file("turns.txt"), LabelFiles.toAudacity(turns.turns()));
                sources = turns.sources();
            }
            Scene scene = noisy(movement.play(room, names, places, sources, seed), room);
            Filters filters = scene.filters();
            AudioFiles.write(mixture, scene.mixture());
            FilterFiles.write(out.staging().resolve("filters"), filters);
            for (int n = 0; n < names.size(); n++) {
                AudioFiles.write(
                        out.file("sources/" + names.get(n) + ".wav"),
                        scene.sources().get(n));
                AudioFiles.write(
                        out.file("images/" + names.get(n) + ".wav"),
                        scene.images().get(n));
            }
            out.warnOfLeftovers(console);
            out.commit();
            describe(room, places, filters, console.out());
            console.out()
                    .println("Wrote "
                            + Console.printable(out.destination("mixture.wav").toString())
                            + ", and filters/, sources/ and images/ beside it.");
        }
    }

    private Scene noisy(Scene clean, Room room) {
        Scene scene = snr == null ? clean : clean.withNoise(snr, seed);
        Audio mixture = scene.mixture();
        return air == null
                ? scene
                : scene.withNoise(room.diffuseNoise(mixture.sampleRate(), mixture.length(), seed), air);
    }

    private List<Audio> read(Console console) {
        if (rate != null && (rate < 1_000 || rate > 384_000)) {
            throw new InputException("--rate is " + rate + "; give it in Hz, from 1000 to 384000.");
        }
        List<Audio> sounds = new ArrayList<>();
        for (Path file : files) {
            sounds.add(AudioFiles.reader().withListener(console).read(List.of(file)));
        }
        int common = rate != null
                ? rate
                : sounds.stream().mapToInt(Audio::sampleRate).max().orElseThrow();
        for (int n = 0; n < sounds.size(); n++) {
            Audio sound = sounds.get(n);
            if (sound.channelCount() > 1) {
                console.note(files.get(n) + " has " + sound.channelCount() + " channels; their mean is the source.");
            }
            if (sound.sampleRate() != common) {
                console.note(files.get(n) + " is resampled from " + sound.sampleRate() + " to " + common + " Hz.");
            }
            sounds.set(n, Resampler.resample(mono(sound), common));
        }
        return sounds;
    }

    private static Audio mono(Audio sound) {
        float[] mean = new float[sound.length()];
        for (float[] samples : sound.channels()) {
            for (int t = 0; t < mean.length; t++) {
                mean[t] += samples[t] / sound.channelCount();
            }
        }
        return Audio.of(sound.sampleRate(), mean);
    }

    private static void describe(Room room, List<Position> places, Filters filters, PrintWriter out) {
        out.println("Listening at "
                + String.join(
                        " and ",
                        room.microphones().stream().map(Position::toString).toList()) + " m");
        double sum = 0;
        for (int n = 0; n < places.size(); n++) {
            OptionalDouble rt60 = Reverberation.rt60(filters.response(n));
            sum += rt60.orElse(0);
            out.printf(Locale.ROOT, "%s at %s m: RT60 %.3f s%n", filters.names().get(n), places.get(n), rt60.orElse(0));
        }
        out.printf(
                Locale.ROOT,
                "Measured RT60 %.3f s; filters of %d taps at %d Hz%n",
                sum / places.size(),
                filters.length(),
                filters.sampleRate());
    }
}
