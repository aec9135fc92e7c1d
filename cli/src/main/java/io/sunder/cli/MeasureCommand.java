package io.sunder.cli;

import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.calibrate.Measurement;
import io.sunder.io.AudioFile;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.output.OutputFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        customSynopsis = "sunder measure MIX... --played FILE -o FILE [OPTIONS]",
        description = "Turns the recording of a sweep, or of any known signal, into one source's filter file.",
        footer = "  sunder measure take-left.wav --played sweep.wav -o filters/left.wav")
final class MeasureCommand implements Subcommand {
    @Mixin
    private MixtureOptions take;

    @Option(
            names = "--played",
            paramLabel = "FILE",
            required = true,
            description = "What was played: the file from 'sunder sweep', or a close microphone's track.")
    private Path played;

    @Mixin
    private OutputFileOptions output;

    @Override
    public void run(Console console) throws IOException {
        List<Path> inputs = new ArrayList<>(take.inputs().mixtureFiles());
        inputs.add(played);
        try (AudioFile recording = take.inputs().openMixture(console);
                AudioFile signal = AudioFiles.reader().withListener(console).open(List.of(played));
                OutputFolder folder = output.open(inputs)) {
            Path target = folder.file(output.name());
            Measurement measured = measure(recording, signal, console);
            Filters filters = Measurement.filters(List.of("filter"), List.of(measured));
            Files.move(FilterFiles.write(folder.staging(), filters).get(0), target);
            folder.commit().forEach(console.out()::println);
            describe(measured, filters, console.out());
        }
    }

    private Measurement measure(AudioFile recording, AudioFile signal, Console console) {
        try {
            return Measurement.of(recording, signal, console);
        } catch (InputException e) {
            String names =
                    take.inputs().mixtureFiles().stream().map(Path::toString).collect(Collectors.joining(", "));
            throw new InputException("Cannot measure " + names + " against " + played + ". " + e.getMessage(), e);
        }
    }

    private static void describe(Measurement measured, Filters filters, PrintWriter out) {
        OptionalDouble rt60 = measured.rt60();
        out.printf(Locale.ROOT, "Delay   %.4f s, removed%n", measured.delay());
        out.printf(
                Locale.ROOT,
                "Length  %.3f s, to the noise floor%n",
                filters.response(0).seconds());
        out.println(
                rt60.isPresent()
                        ? String.format(Locale.ROOT, "RT60    %.2f s", rt60.getAsDouble())
                        : "RT60    hidden by noise, a dropout or the filter's end");
        out.printf(
                Locale.ROOT,
                "SNR     %.1f dB in the recording, %.1f dB in the filter%n",
                measured.snr(),
                measured.filterSnr());
    }
}
