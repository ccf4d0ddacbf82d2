preciado/dual: {factors: [1.5], remaining: 0.4}
preciado/fig1: {natural: 0.02}
preciado/fig2: {factors: [1.5, 2.0]}
preciado/fig3: {factors: [1.1], rounds: 2}
preciado/fig4: {factor: 1.3}
preciado/fig5: {factor: 1.3}
preciado/intro: {factor: 1.8}
