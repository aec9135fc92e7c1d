import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Listener;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.io.FilterReader;
import io.sunder.io.array.Hdf5File;
import io.sunder.io.file.InputFile;
import io.sunder.io.sofa.SofaFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Serves readers.py. A request is a line of tab-separated fields: its kind, the file, and what to pick from it.
 * The answer is "refused" and the message, or "read", the rate, the lead, the shape and the warnings,
 * with the samples as big-endian floats in the file args[0].
 */
class Dump {
    private final List<String> warnings = new ArrayList<>();
    private int lead;

    public static void main(String[] args) throws IOException {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            try {
                System.out.println(new Dump().answer(line.split("\t", -1), Path.of(args[0])));
            } catch (InputException e) {
                System.out.println("refused\t" + e.getMessage());
            }
        }
    }

    private String answer(String[] request, Path samples) throws IOException {
        List<Audio> sounds = read(request);
        Files.deleteIfExists(samples);
        try (OutputStream out = Files.newOutputStream(samples)) {
            for (Audio sound : sounds) {
                for (float[] channel : sound.channels()) {
                    ByteBuffer bytes = ByteBuffer.allocate(4 * channel.length);
                    bytes.asFloatBuffer().put(channel);
                    out.write(bytes.array());
                }
            }
        }
        Audio first = sounds.get(0);
        return "read\t" + first.sampleRate() + "\t" + lead + "\t" + sounds.size() + "," + first.channelCount() + ","
                + first.length() + "\t" + String.join(" ", warnings);
    }

    private List<Audio> read(String[] request) {
        Path file = Path.of(request[1]);
        Listener listener = new Listener() {
            @Override
            public void warn(String message) {
                warnings.add(message);
            }
        };
        if (request[0].equals("audio")) {
            return List.of(AudioFiles.reader().withListener(listener).read(List.of(file)));
        }
        if (request[0].equals("sofa")) {
            // Below the public reader, which takes no more positions than can be separated.
            try (InputFile input = InputFile.open(file)) {
                SofaFile sofa = new SofaFile(input, new Hdf5File(input));
                SofaFile.Responses all = sofa.read(IntStream.range(0, sofa.positionCount()).toArray());
                lead = all.lead();
                return all.responses();
            }
        }
        FilterReader reader = FilterFiles.reader().withListener(listener);
        if (request[0].equals("angle")) {
            reader = reader.withAngle(Double.parseDouble(request[2]), Double.parseDouble(request[3]));
        } else if (request[0].equals("position")) {
            reader = reader.withPositions(Integer.parseInt(request[2]));
        } else {
            reader = reader.withArrayRate(16000).withVariables(request[2]);
            reader = request[3].isEmpty() ? reader : reader.withAxes(request[3]);
        }
        Filters filters = reader.read(List.of(file));
        return IntStream.range(0, filters.sourceCount()).mapToObj(filters::response).toList();
    }
}
