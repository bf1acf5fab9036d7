Klank.ar(freqscale: 2, specificationsArrayRef: `[[400, 950], nil, [1, 0.5]], decayscale: 1/2)
