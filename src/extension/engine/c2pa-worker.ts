/** The worker that validates and writes Content Credentials. Its one message brings the port that tasks come on. */
import { serve } from '../../provenance/c2pa/sandbox.js';

addEventListener('message', ({ ports: [tasks] }) => {
  serve(tasks);
  tasks.start();
});
