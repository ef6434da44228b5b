"""Read and show quantities. Inside the program everything is SI, and pressure levels are absolute."""
