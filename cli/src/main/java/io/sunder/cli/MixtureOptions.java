package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.text.Times;
import io.sunder.run.Inputs;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that name a recording, and the part of it to use. */
final class MixtureOptions {
    private static final int MAX_CHANNELS = 0xFFFF;

    @Parameters(
            paramLabel = "MIX",
            arity = "1..*",
            description = "The recording: one multichannel file, or one file per microphone.")
    private List<Path> files;

    @Option(
            names = "--channels",
            paramLabel = "LIST",
            description = "The channels to use, counted from 1 across all files, such as 1,3-5.")
    private @Nullable String channels;

    @Option(names = "--start", paramLabel = "TIME", description = "Where to start, in seconds or m:ss.")
    private @Nullable String start;

    @Option(names = "--duration", paramLabel = "TIME", description = "How much to use, in seconds or m:ss.")
    private @Nullable String duration;

    Inputs inputs() {
        Inputs inputs = Inputs.of(files)
                .withExcerpt(
                        start == null ? 0 : seconds("--start", start),
                        duration == null ? Double.POSITIVE_INFINITY : seconds("--duration", duration));
        return channels == null
                ? inputs
                : inputs.withChannels(NumberList.indices("--channels", channels, MAX_CHANNELS));
    }

    private static double seconds(String flag, String time) {
        try {
            return Times.parse(time.strip()).doubleValue();
        } catch (InputException e) {
            throw new InputException(flag + " " + e.getMessage(), e);
        }
    }
}
