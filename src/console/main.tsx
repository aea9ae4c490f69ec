import '@mantine/core/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './styles/tokens.css';
import './styles/layout.css';
import './styles/parts.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { finishSignIn } from './access/issuer';
import { queryClient } from './api/queries';
import { App } from './app';
import { styleNonce } from './style-nonce';
import { theme, themeVariables } from './theme';

const page = (
  <StrictMode>
    <MantineProvider
      theme={theme}
      cssVariablesResolver={themeVariables}
      defaultColorScheme="auto"
      getStyleNonce={() => styleNonce}
    >
      <QueryClientProvider client={queryClient}>
        <App />
        <Notifications limit={3} />
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>
);

void finishSignIn().then(() => createRoot(document.getElementById('root') ?? document.body).render(page));
