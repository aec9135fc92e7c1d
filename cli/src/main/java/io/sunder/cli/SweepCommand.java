package io.sunder.cli;

import io.sunder.audio.Audio;
import io.sunder.calibrate.Sweep;
import io.sunder.io.AudioFiles;
import io.sunder.io.SampleFormat;
import io.sunder.output.OutputFolder;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = {
            "Writes a test signal, to play in the room for 'sunder measure'.",
            "Play it from each source's place in turn, and record it with the microphones where they will stay."
        },
        footer = "  sunder sweep -o sweep.wav")
final class SweepCommand implements Subcommand {
    @Mixin
    private OutputFileOptions output;

    @Option(names = "--rate", paramLabel = "HZ", description = "The sample rate; by default 48000.")
    private int rate = 48_000;

    @Option(
            names = "--seconds",
            paramLabel = "S",
            description = "The sweep's length; by default 10. Longer beats more noise.")
    private double seconds = 10;

    @Option(names = "--from", paramLabel = "HZ", description = "The lowest frequency; by default 20.")
    private double low = 20;

    @Option(names = "--to", paramLabel = "HZ", description = "The highest frequency; by default half the rate.")
    private @Nullable Double high;

    @Override
    public void run(Console console) throws IOException {
        Audio sweep = Sweep.at(rate)
                .withSeconds(seconds)
                .withBand(low, high == null ? rate / 2.0 : high)
                .audio();
        try (OutputFolder folder = output.open(List.of())) {
            // Integers, since some players refuse floats.
            AudioFiles.write(folder.file(output.name()), sweep, SampleFormat.PCM_24);
            folder.commit().forEach(console.out()::println);
        }
    }
}
