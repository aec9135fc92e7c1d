package example;

import io.sunder.audio.Audio;
import io.sunder.audio.Filters;
import io.sunder.io.AudioFiles;
import io.sunder.io.FilterFiles;
import io.sunder.room.Scene;
import io.sunder.separate.Separators;
import java.nio.file.Path;
import java.util.List;

/** Mixes two tones through the SOFA file args[0], separates them, and fails unless the first comes back. */
public final class Example {
    public static void main(String[] args) {
        Filters room = FilterFiles.reader().withPositions(0, 1).read(List.of(Path.of(args[0])));
        Audio low = tone(2.3);
        AudioFiles.write(Path.of("mixture.wav"), Scene.of(room, List.of(low, tone(2.1))).mixture());
        Audio track = Separators.auto()
                .separate(AudioFiles.read(Path.of("mixture.wav")), room)
                .tracks()
                .get(0);
        double signal = 0;
        double error = 0;
        for (int i = 0; i < low.length(); i++) {
            signal += Math.pow(low.channel(0)[i], 2);
            error += Math.pow(low.channel(0)[i] - track.channel(0)[i], 2);
        }
        System.out.printf("The first tone comes back at %.1f dB.%n", 10 * Math.log10(signal / error));
        System.exit(error < signal / 10 ? 0 : 1);
    }

    private static Audio tone(double period) {
        float[] samples = new float[16000];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (Math.sin(Math.PI * i / samples.length) * Math.sin(2 * Math.PI * i / period));
        }
        return Audio.of(16000, samples);
    }
}
