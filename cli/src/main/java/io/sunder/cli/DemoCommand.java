package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.Track;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.output.OutputFolder;
import io.sunder.room.Position;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.run.Inputs;
import io.sunder.run.Outcome;
import io.sunder.run.Recipe;
import io.sunder.run.SeparationJob;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Runs a whole example; it needs no files.",
            "Four synthetic voices converse before two microphones, and are separated with nothing known. Then they all speak at once, and are separated with the room's impulse responses."
        },
        footer = "  sunder demo -o out")
final class DemoCommand implements Subcommand {
    /** From left to right, named after what they speak of. */
    private static final List<String> VOICES = List.of("ferry", "clock", "bakery", "balloons");

    private static final String MIXTURE = "mixture.wav";

    @Mixin
    private OutputOptions output;

    @Mixin
    private ThreadOptions threads;

    @Option(
            names = "--report",
            negatable = true,
            defaultValue = "true",
            fallbackValue = "true",
            description = "Writes report.html, to see and hear the result; on by default.")
    private boolean report;

    @Override
    public void run(Console console) throws IOException {
        try (OutputFolder folder = output.open(List.of())) {
            Path mixtureFile = folder.file(MIXTURE);
            List<Audio> voices = voices(folder.staging());
            Recipe recipe = Recipe.auto().withReport(report);
            console.note("Four synthetic voices take turns before two microphones, in a simulated room with noise.");
            Outcome conversation = DemoConversation.separate(voices, folder, recipe, threads.count(), console);
            console.note("Now they speak at once, and the room's impulse responses are known.");
            Filters filters = room(voices.get(0).sampleRate(), threads.count());
            Scene scene = Scene.of(filters, voices);
            AudioFiles.write(mixtureFile, scene.mixture());
            FilterFiles.write(folder.staging().resolve("filters"), filters);
            List<Path> references = new ArrayList<>();
            for (int n = 0; n < VOICES.size(); n++) {
                references.add(folder.file("sources/" + VOICES.get(n) + ".wav"));
                AudioFiles.write(references.get(n), scene.sources().get(n));
            }
            Inputs inputs =
                    Inputs.of(List.of(mixtureFile)).withCue(Cue.of(filters)).withReferences(references);
            Outcome outcome = SeparationJob.of(inputs, recipe)
                    .withThreads(threads.count())
                    .withListener(console)
                    .run(folder.staging());
            folder.warnOfLeftovers(console);
            folder.commit();
            console.out()
                    .print("\nThe conversation, with nothing known:\n" + ScoreTable.of(conversation) + "\n"
                            + directions(
                                    folder,
                                    DemoConversation.FOLDER,
                                    DemoConversation.MIXTURE,
                                    conversation,
                                    " --turns"));
            console.out()
                    .print("\nAll at once, with impulse responses:\n" + ScoreTable.of(outcome) + "\n"
                            + directions(folder, "", MIXTURE, outcome, " --filters filters/*.wav"));
        }
    }

    /** Writes the conversation's mixture alone, for the page of sunder open. */
    static void writeMixture(Path file, int threads) throws IOException {
        List<Audio> voices = voices(file.resolveSibling(""));
        AudioFiles.write(file, DemoConversation.scene(voices, threads).mixture());
    }

    private static Filters room(int rate, int threads) {
        Room room = Room.shoebox(5, 4, 3)
                .withRt60(0.25)
                .withJitter(0.08, 1)
                .withMicrophones(List.of(Position.of(2, 2.5, 1.4), Position.of(2, 1.5, 1.4)))
                .withThreads(threads);
        return room.filters(rate, VOICES, room.arc(VOICES.size(), 1.2));
    }

    /** The readers take files, so each voice passes through one. */
    private static List<Audio> voices(Path scratch) throws IOException {
        List<Audio> voices = new ArrayList<>();
        Path copy = scratch.resolve("voice");
        for (String name : VOICES) {
            try (InputStream in = DemoCommand.class.getResourceAsStream("voices/" + name + ".wav")) {
                Files.copy(Objects.requireNonNull(in, name), copy);
            }
            voices.add(AudioFiles.read(copy));
            Files.delete(copy);
        }
        return voices;
    }

    private String directions(OutputFolder folder, String within, String mixture, Outcome outcome, String flags) {
        String text = "Listen to " + folder.destination(mixture) + ", then to the separated tracks:\n";
        for (Track track : outcome.tracks().keySet()) {
            text += "  " + folder.destination(within + track.name() + ".wav") + "\n";
        }
        if (report) {
            text += "Or open " + folder.destination(within + "report.html")
                    + " in a browser, to see and hear them side by side.\n";
        }
        return text + "To do it yourself, in " + folder.destination("") + ": sunder separate " + mixture + flags
                + " -o again\n";
    }
}
