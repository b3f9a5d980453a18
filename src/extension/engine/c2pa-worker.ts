/** The worker that validates and writes Content Credentials. */
import { serve } from '../../provenance/c2pa/sandbox.js';

serve(self);
