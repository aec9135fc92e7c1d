package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.audio.Cue;
import io.sunder.io.AudioFiles;
import io.sunder.output.OutputFolder;
import io.sunder.room.Position;
import io.sunder.room.Rigs;
import io.sunder.room.Room;
import io.sunder.room.Scene;
import io.sunder.room.Trajectory;
import io.sunder.room.TurnTaking;
import io.sunder.run.Inputs;
import io.sunder.run.Outcome;
import io.sunder.run.Recipe;
import io.sunder.run.SeparationJob;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The demo's conversation: its voices take turns before a handheld recorder, sway, and sit in ventilation noise. */
final class DemoConversation {
    static final String FOLDER = "conversation/";
    static final String MIXTURE = FOLDER + "meeting.wav";

    private static final double WALKS_TO_DEGREES = 105;

    private DemoConversation() {}

    /** Seats the voices from left to right. The first walks further left all the while. */
    static Scene scene(List<Audio> voices, int threads) {
        List<String> names = Cue.ofSources(voices.size()).names();
        Room room = Room.shoebox(5, 4, 3)
                .withRt60(0.3)
                .withJitter(0.08, 1)
                .withSourceDirectivity(0.3)
                .withThreads(threads);
        List<Position> seats = room.arc(voices.size(), 1.1);
        room = room.withRig(Rigs.named("ortf", room.centre(), seats));
        List<Audio> sounds = TurnTaking.of(names, voices, 0.4, 1).sources();
        List<Trajectory> talkers =
                new ArrayList<>(seats.stream().map(Trajectory::at).toList());
        talkers.set(
                0,
                talkers.get(0).moving(0, sounds.get(0).seconds(), room.centre().toward(WALKS_TO_DEGREES, 10, 1.3), 0));
        Scene scene = room.play(names, talkers, Trajectory.at(room.centre()), sounds, 0.015, 1);
        Audio mixture = scene.mixture();
        return scene.withNoise(room.diffuseNoise(mixture.sampleRate(), mixture.length(), 1), 25);
    }

    /** Writes the conversation and its truth, and separates it with no cue. */
    static Outcome separate(List<Audio> voices, OutputFolder folder, Recipe recipe, int threads, Console console)
            throws IOException {
        Scene scene = scene(voices, threads);
        Path mixture = folder.file(MIXTURE);
        AudioFiles.write(mixture, scene.mixture());
        List<Path> references = new ArrayList<>();
        for (int n = 0; n < voices.size(); n++) {
            references.add(
                    folder.file(FOLDER + "images/" + scene.filters().names().get(n) + ".wav"));
            AudioFiles.write(references.get(n), scene.images().get(n));
        }
        Inputs inputs = Inputs.of(List.of(mixture)).withCue(Cue.none()).withReferences(references);
        return SeparationJob.of(inputs, recipe.withResidual(true).withTurns(true))
                .withThreads(threads)
                .withListener(console)
                .run(folder.staging().resolve(FOLDER));
    }
}
